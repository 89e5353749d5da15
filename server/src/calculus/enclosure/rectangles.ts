// Complex interval arithmetic. An operation gives nothing unless it is analytic on the whole rectangle.

import type { BuiltinName } from "../../expression/names";
import type { Operator } from "../../expression/node";
import { ENCLOSURES } from "../../proof/arithmetic/builtins";
import { isInteger } from "../../proof/arithmetic/function-ranges";
import * as real from "../../proof/arithmetic/interval";
import { ONE, exactly, integerPower, magnitude, type Interval } from "../../proof/arithmetic/interval";
import { inflate } from "../../proof/arithmetic/taylor";

export interface Rectangle {
  readonly re: Interval;
  readonly im: Interval;
}

const [ZERO, HALF] = [exactly(0), exactly(0.5)];
const { sin, cos, sinh, cosh, exp, log, atan } = ENCLOSURES;

export function onAxis(re: Interval): Rectangle {
  return { re, im: ZERO };
}

export function modulusOf({ re, im }: Rectangle): number {
  return inflate(Math.hypot(magnitude(re), magnitude(im)));
}

function add(a: Rectangle, b: Rectangle, sign = 1): Rectangle {
  const combine = sign > 0 ? real.add : real.subtract;
  return { re: combine(a.re, b.re), im: combine(a.im, b.im) };
}

function multiply(a: Rectangle, b: Rectangle): Rectangle {
  const product = (p: Interval, q: Interval) => (p === q ? integerPower(p, 2) : real.multiply(p, q));
  return {
    re: real.subtract(product(a.re, b.re), product(a.im, b.im)),
    im: real.add(real.multiply(a.re, b.im), real.multiply(a.im, b.re)),
  };
}

function squaredModulus({ re, im }: Rectangle): Interval {
  return real.add(integerPower(re, 2), integerPower(im, 2));
}

function divide(a: Rectangle, b: Rectangle): Rectangle | undefined {
  const below = squaredModulus(b);
  if (!(below.low > 0)) return undefined;
  const most = inflate(1 / Math.sqrt(below.low));
  const part = (side: Interval) => real.clamp(real.divide(side, below), real.interval(-most, most));
  return multiply(a, { re: part(b.re), im: part(real.negate(b.im)) });
}

function exponential({ re, im }: Rectangle): Rectangle {
  const size = exp.range(re);
  return { re: real.multiply(size, cos.range(im)), im: real.multiply(size, sin.range(im)) };
}

function logarithm(a: Rectangle): Rectangle | undefined {
  if (!(a.re.low > 0)) return undefined;
  return { re: real.multiply(HALF, log.range(squaredModulus(a))), im: atan.range(real.divide(a.im, a.re)) };
}

/** Its cuts run up and down the imaginary axis from ±i. */
function arctangent(a: Rectangle): Rectangle | undefined {
  const [i, minusHalfI] = [
    { re: ZERO, im: ONE },
    { re: ZERO, im: exactly(-0.5) },
  ];
  if (a.re.high < 0) {
    const opposite = arctangent(add(onAxis(ZERO), a, -1));
    return opposite && add(onAxis(ZERO), opposite, -1);
  }
  const isRight = a.re.low > 0;
  const [above, below] = [1, -1].map((sign) =>
    logarithm(isRight ? add(a, i, -sign) : add(onAxis(ONE), multiply(i, a), sign)),
  );
  const quarterTurn = onAxis(isRight ? real.multiply(exactly(2), atan.range(ONE)) : ZERO);
  return above && below && add(quarterTurn, multiply(minusHalfI, add(above, below, -1)));
}

function power(a: Rectangle, b: Rectangle): Rectangle | undefined {
  if (isInteger(b.re) && magnitude(b.im) === 0) {
    const raised = raise(a, Math.abs(b.re.low));
    return b.re.low < 0 ? divide(onAxis(ONE), raised) : raised;
  }
  const logOfBase = logarithm(a);
  return logOfBase && exponential(multiply(b, logOfBase));
}

function raise(a: Rectangle, exponent: number): Rectangle {
  if (exponent <= 1) return exponent === 0 ? onAxis(ONE) : a;
  const root = raise(a, Math.floor(exponent / 2));
  return exponent % 2 === 0 ? multiply(root, root) : multiply(multiply(root, root), a);
}

export function operate(operator: Operator, a: Rectangle, b: Rectangle): Rectangle | undefined {
  if (operator === "+" || operator === "-") return add(a, b, operator === "+" ? 1 : -1);
  return operator === "*"
    ? multiply(a, b)
    : operator === "/"
      ? divide(a, b)
      : operator === "^"
        ? power(a, b)
        : undefined;
}

function within(radius: number): Rectangle {
  const side = real.interval(-radius, radius);
  return { re: side, im: side };
}

export function call(name: BuiltinName, a: Rectangle): Rectangle | undefined {
  const { re, im } = a;
  const times = real.multiply;
  const [family, degree] = name.split(" ");
  switch (family) {
    case "exp":
      return exponential(a);
    case "expm1":
      return add(exponential(a), onAxis(ONE), -1);
    case "log":
      return logarithm(a);
    case "log2":
    case "log10": {
      const natural = logarithm(a);
      return natural && multiply(natural, onAxis(ENCLOSURES[family].range(exp.range(ONE))));
    }
    case "atan":
      return arctangent(a);
    case "tan":
      return divide(call("sin", a)!, call("cos", a)!);
    case "erf":
    case "erfc": {
      // Up from the real axis, the slope is at most (2/√π)·exp(y²).
      const rise = times(real.absolute(im), exp.range(integerPower(im, 2)));
      return within(inflate(2 + 1.13 * rise.high));
    }
    case "log1p":
      return logarithm(add(a, onAxis(ONE)));
    case "sqrt":
      return power(a, onAxis(HALF));
    case "sin":
      return { re: times(sin.range(re), cosh.range(im)), im: times(cos.range(re), sinh.range(im)) };
    case "cos":
      return {
        re: times(cos.range(re), cosh.range(im)),
        im: real.negate(times(sin.range(re), sinh.range(im))),
      };
    case "sinh":
      return { re: times(sinh.range(re), cos.range(im)), im: times(cosh.range(re), sin.range(im)) };
    case "cosh":
      return { re: times(cosh.range(re), cos.range(im)), im: times(sinh.range(re), sin.range(im)) };
    case "tanh":
      return divide(call("sinh", a)!, call("cosh", a)!);
    case "sinc":
    case "besselj":
      // Each is a mean of exp(i·c·z) with |c| ≤ 1, up to phases.
      return within(exp.range(real.absolute(im)).high);
    case "gegenbauer": {
      // Each is a mean of Chebyshev's polynomials, which are at most ρⁿ on the ellipse of ρ around [−1, 1].
      const axis = (modulusOf(add(a, onAxis(ONE))) + modulusOf(add(a, onAxis(ONE), -1))) / 2;
      return within(inflate(inflate(axis + Math.sqrt(inflate(axis * axis) - 1)) ** Number(degree)));
    }
    default:
      return undefined;
  }
}
