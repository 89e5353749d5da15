import type { Span } from "../../../../grammar/tree";
import type { Arithmetic } from "./arithmetic";
import { Complex, imaginaryPartOf, realPartOf, type Entry, type Scalar } from "./values";

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "^";

/**
 * The sine or cosine of a constant, and exactly 0 where only the angle's rounding says otherwise. Else `H(pi) == 0`
 * would have an imaginary part of mere noise, which the solver would take for a second equation.
 */
export function circular(name: "sin" | "cos", angle: number): number {
  const value = Math[name](angle);
  return Math.abs(value) <= Math.min(4 * Number.EPSILON * Math.abs(angle), 1e-9) ? 0 : value;
}

/** Arithmetic on real and complex numbers alike, in real operations. A part that is the number 0 makes no nodes. */
export class ComplexArithmetic {
  /** By Euclidean norm, the parts that it was taken of. */
  private readonly partsOfNorm = new Map<Scalar, readonly Scalar[]>();

  constructor(private readonly real: Arithmetic) {}

  binary(operator: ArithmeticOperator, a: Entry, b: Entry, span: Span): Entry {
    if (operator === "^") return this.power(a, b, span);
    if (!(a instanceof Complex || b instanceof Complex)) return this.real.binary(operator, a, b, span);
    if (operator === "*") return this.product(a, b, span);
    if (operator === "/") return this.quotient(a, b, span);
    return new Complex(
      this.sum(operator, realPartOf(a), realPartOf(b), span),
      this.sum(operator, imaginaryPartOf(a), imaginaryPartOf(b), span),
    );
  }

  negate(z: Entry): Entry {
    return z instanceof Complex ? new Complex(this.minus(z.re), this.minus(z.im)) : this.real.negate(z);
  }

  conjugate(z: Entry): Entry {
    return z instanceof Complex ? new Complex(z.re, this.minus(z.im)) : z;
  }

  modulus(z: Entry, span: Span): Scalar {
    if (!(z instanceof Complex)) return this.real.call("abs", [z], span);
    const { form } = z;
    if (form?.kind === "polar") return this.modulus(form.radius, span);
    if (!form) return this.norm([z], span);
    const [numerator, denominator] = [form.numerator, form.denominator].map((part) =>
      this.modulus(part, span),
    );
    return this.noteNorm(this.real.binary("/", numerator, denominator, span), [z.re, z.im]);
  }

  /** In (−π, π]. */
  argument(z: Entry, span: Span): Scalar {
    const unsigned = (part: Scalar) => (part === 0 ? 0 : part);
    return this.real.call("atan2", [unsigned(imaginaryPartOf(z)), unsigned(realPartOf(z))], span);
  }

  /** The Euclidean norm, as the root of a sum of squares: in that form it is known to be convex. */
  norm(entries: readonly Entry[], span: Span): Scalar {
    const parts = entries
      .flatMap((entry) =>
        entry instanceof Complex ? [entry.re, entry.im] : (this.partsOfNorm.get(entry) ?? entry),
      )
      .filter((part) => part !== 0);
    if (parts.every((part) => typeof part === "number")) return parts.reduce((a, b) => Math.hypot(a, b), 0);
    if (parts.length === 1) return this.real.call("abs", parts, span);
    return this.noteNorm(this.real.call("sqrt", [this.sumOfSquares(parts, span)], span), parts);
  }

  /** radius · exp(i · angle). */
  polar(radius: Scalar, angle: Scalar, span: Span): Complex {
    const [re, im] = (["cos", "sin"] as const).map((name) =>
      this.times(radius, this.wave(name, angle, span), span),
    );
    return new Complex(re, im, { kind: "polar", radius, angle });
  }

  exp({ re, im }: Complex, span: Span): Complex {
    return this.polar(this.real.call("exp", [re], span), im, span);
  }

  log(z: Entry, span: Span): Complex {
    return new Complex(this.real.call("log", [this.modulus(z, span)], span), this.argument(z, span));
  }

  sin({ re, im }: Complex, span: Span): Complex {
    return new Complex(
      this.times(this.wave("sin", re, span), this.real.call("cosh", [im], span), span),
      this.times(this.wave("cos", re, span), this.real.call("sinh", [im], span), span),
    );
  }

  cos({ re, im }: Complex, span: Span): Complex {
    return new Complex(
      this.times(this.wave("cos", re, span), this.real.call("cosh", [im], span), span),
      this.minus(this.times(this.wave("sin", re, span), this.real.call("sinh", [im], span), span)),
    );
  }

  private product(a: Entry, b: Entry, span: Span): Complex {
    if (!(a instanceof Complex)) return this.scaled(b as Complex, a, span);
    if (!(b instanceof Complex)) return this.scaled(a, b, span);
    if (a.re === b.re && (b.im === this.minus(a.im) || a.im === this.minus(b.im)))
      return new Complex(this.sumOfSquares([a.re, a.im], span), 0);
    return new Complex(
      this.sum("-", this.times(a.re, b.re, span), this.times(a.im, b.im, span), span),
      this.sum("+", this.times(a.re, b.im, span), this.times(a.im, b.re, span), span),
    );
  }

  private scaled({ re, im, form }: Complex, factor: Scalar, span: Span): Complex {
    const isPolar = form?.kind === "polar" && typeof form.radius === "number";
    const polar = isPolar ? { ...form, radius: this.times(factor, form.radius, span) } : undefined;
    return new Complex(this.times(factor, re, span), this.times(factor, im, span), polar);
  }

  private quotient(numerator: Entry, denominator: Entry, span: Span): Complex {
    const [re, im] = [realPartOf(denominator), imaginaryPartOf(denominator)];
    if (re === 0 && im === 0) this.real.undefinedAt(span, "it divides by 0");
    if (denominator instanceof Complex && denominator.form?.kind === "polar")
      return this.product(numerator, this.wholePower(denominator, -1, span), span);
    const [turn, divisor] = this.reciprocal(re, im, span);
    const turned = this.product(numerator, turn, span);
    const [x, y] = [turned.re, turned.im].map((part) => part && this.real.binary("/", part, divisor, span));
    // Quotients of quotients are not kept, so that `modulus` takes little stack.
    const isSimple = [numerator, denominator].every(
      (z) => !(z instanceof Complex) || z.form?.kind !== "quotient",
    );
    return new Complex(x, y, isSimple ? { kind: "quotient", numerator, denominator } : undefined);
  }

  /** 1/(re + i·im) as a complex number over a real one. Constants are scaled, lest their squares overflow. */
  private reciprocal(re: Scalar, im: Scalar, span: Span): [Complex, Scalar] {
    if (im === 0) return [new Complex(1, 0), re];
    if (re === 0) return [new Complex(0, -1), im];
    if (typeof re !== "number" || typeof im !== "number")
      return [new Complex(re, this.minus(im)), this.sumOfSquares([re, im], span)];
    const size = Math.max(Math.abs(re), Math.abs(im));
    return [new Complex(re / size, -im / size), re * (re / size) + im * (im / size)];
  }

  private power(base: Entry, exponent: Entry, span: Span): Entry {
    if (!(base instanceof Complex || exponent instanceof Complex))
      return this.realPower(base, exponent, span);
    const z = base instanceof Complex ? base : new Complex(base, 0);
    const [re, im] = [realPartOf(exponent), imaginaryPartOf(exponent)];
    if (im === 0 && typeof re === "number" && Number.isSafeInteger(re)) return this.wholePower(z, re, span);
    if (im !== 0) return this.exp(this.product(exponent, this.log(z, span), span), span);
    const radius = this.realPower(this.modulus(z, span), re, span);
    return this.polar(radius, this.times(re, this.argument(z, span), span), span);
  }

  /** From the square on, the power of a norm is smooth, which it would not seem to be if the root were kept. */
  private realPower(base: Scalar, exponent: Scalar, span: Span): Scalar {
    const parts = this.partsOfNorm.get(base);
    if (!parts || typeof exponent !== "number" || exponent < 2)
      return this.real.binary("^", base, exponent, span);
    return this.real.binary("^", this.sumOfSquares(parts, span), exponent / 2, span);
  }

  /** exp(i·w)^k becomes exp(i·k·w), a harmonic. */
  private wholePower(z: Complex, n: number, span: Span): Complex {
    const { re, im, form } = z;
    if (form?.kind === "polar")
      return this.polar(this.real.binary("^", form.radius, n, span), this.times(n, form.angle, span), span);
    if (im === 0) return new Complex(this.real.binary("^", re, n, span), 0);
    if (re === 0) return this.polar(this.real.binary("^", im, n, span), ((n % 4) * Math.PI) / 2, span);
    if (n < 0) return this.quotient(1, this.wholePower(z, -n, span), span);
    if (n < 2) return n === 1 ? z : new Complex(1, 0);
    const root = this.wholePower(z, Math.floor(n / 2), span);
    const square = new Complex(
      this.real.binary("-", this.square(root.re, span), this.square(root.im, span), span),
      this.times(2, this.times(root.re, root.im, span), span),
    );
    return n % 2 === 0 ? square : this.product(square, z, span);
  }

  private noteNorm(norm: Scalar, parts: readonly Scalar[]): Scalar {
    if (typeof norm !== "number") this.partsOfNorm.set(norm, parts);
    return norm;
  }

  private sumOfSquares(parts: readonly Scalar[], span: Span): Scalar {
    return parts.reduce((sum: Scalar, part) => this.sum("+", sum, this.square(part, span), span), 0);
  }

  private square(part: Scalar, span: Span): Scalar {
    return this.real.binary("^", part, 2, span);
  }

  private wave(name: "sin" | "cos", angle: Scalar, span: Span): Scalar {
    return typeof angle === "number" && Number.isFinite(angle)
      ? circular(name, angle)
      : this.real.call(name, [angle], span);
  }

  private sum(operator: "+" | "-", a: Scalar, b: Scalar, span: Span): Scalar {
    if (b === 0) return a;
    if (a === 0) return operator === "+" ? b : this.minus(b);
    return this.real.binary(operator, a, b, span);
  }

  private times(a: Scalar, b: Scalar, span: Span): Scalar {
    return a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : this.real.binary("*", a, b, span);
  }

  private minus(part: Scalar): Scalar {
    return part === 0 ? 0 : this.real.negate(part);
  }
}
