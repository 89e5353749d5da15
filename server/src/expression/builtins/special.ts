import { memberName } from "../names";
import { besselIs, besselJs } from "../special/bessel";
import { erf, erfc, erfSlope, TWO_OVER_ROOT_PI } from "../special/erf";
import { gamma, lgamma, polygamma, sinPi } from "../special/gamma";
import { sinc, sincDerivative } from "../special/sinc";
import { poles, type Builtin } from "./builtin";

const GAMMA_POLES = {
  needs: "an argument that is not 0, -1, -2, ...",
  ...poles((a) => (a < 0.5 ? sinPi(a) : 1)),
};

function errorFunction(help: string, value: (a: number) => number, sign: number): Builtin {
  return {
    help,
    value,
    slope: (a) => sign * erfSlope(a),
    curvature: (a, _, slope) => -2 * a * slope,
    derivative: (g, a) => g.scale(sign * TWO_OVER_ROOT_PI, g.call("exp", g.scale(-1, g.power(a, 2)))),
  };
}

export function sincMember(order: number): Builtin {
  return {
    help: "A derivative of sinc.",
    value: (a) => sincDerivative(order, a),
    slope: (a) => sincDerivative(order + 1, a),
    curvature: (a) => sincDerivative(order + 2, a),
    derivative: (g, a) => g.call(memberName("sinc", order + 1), a),
    exponentials: "imaginary",
  };
}

export function polygammaMember(order: number): Builtin {
  return {
    help: "A derivative of lgamma.",
    value: (a) => polygamma(order, a),
    slope: (a) => polygamma(order + 1, a),
    curvature: (a) => polygamma(order + 2, a),
    derivative: (g, a) => g.call(memberName("polygamma", order + 1), a),
    ...GAMMA_POLES,
  };
}

/** Both kinds have 2f′ₙ = fₙ₋₁ + sign·fₙ₊₁ and f₋ₙ = signⁿ·fₙ. */
export function besselMember(family: "besselj" | "besseli", order: number): Builtin {
  const [sequence, sign] = family === "besselj" ? [besselJs, -1] : [besselIs, 1];
  const at = (values: readonly number[], n: number) => (n < 0 ? sign ** n * values[-n] : values[n]);
  return {
    help: "A Bessel function.",
    value: (a) => sequence(order, a)[order],
    slope(a) {
      const values = sequence(order + 1, a);
      return (at(values, order - 1) + sign * values[order + 1]) / 2;
    },
    curvature(a) {
      const values = sequence(order + 2, a);
      return (at(values, order - 2) + 2 * sign * values[order] + values[order + 2]) / 4;
    },
    derivative(g, a) {
      const next = g.scale(sign, g.call(memberName(family, order + 1), a));
      return order === 0 ? next : g.scale(0.5, g.plus(g.call(memberName(family, order - 1), a), next));
    },
    ...(family === "besseli" && order % 2 === 1 && { increasing: true }),
  };
}

export const SPECIAL = {
  erf: { ...errorFunction("The error function.", erf, 1), increasing: true },
  erfc: {
    ...errorFunction("1 - erf(x), accurate for large x.", erfc, -1),
    decreasing: true,
  },
  sinc: { ...sincMember(0), help: "sin(x)/x, and 1 at x = 0.", value: sinc },
  gamma: {
    help: "The gamma function: gamma(n + 1) is the factorial of n.",
    value: gamma,
    slope: (a, v) => v * polygamma(0, a),
    curvature: (a, v, slope) => slope * polygamma(0, a) + v * polygamma(1, a),
    derivative: (g, a, v) => g.times(v, g.call(memberName("polygamma", 0), a)),
    ...GAMMA_POLES,
  },
  lgamma: {
    help: "log(abs(gamma(x))), also where gamma(x) overflows.",
    value: lgamma,
    slope: (a) => polygamma(0, a),
    curvature: (a) => polygamma(1, a),
    derivative: (g, a) => g.call(memberName("polygamma", 0), a),
    ...GAMMA_POLES,
  },
} satisfies Record<string, Builtin>;

/** Those that a model cannot call. */
export const INTERNAL = {
  uncertainty: {
    help: "An unknown number between -x and x.",
    value: () => 0,
    slope: () => 0,
    curvature: () => 0,
    derivative: (g) => g.number(0),
  },
  softplus: {
    help: "log(1 + exp(x)), also where exp(x) overflows.",
    value: (a) => Math.max(a, 0) + Math.log1p(Math.exp(-Math.abs(a))),
    slope: (a) => 1 / (1 + Math.exp(-a)),
    curvature: (a, _, slope) => slope / (1 + Math.exp(a)),
    derivative: (g, a) => g.call("exp", g.scale(-1, g.call("softplus", g.scale(-1, a)))),
    increasing: true,
  },
  lncosh: {
    help: "log(cosh(x)), also where cosh(x) overflows.",
    value: (a) =>
      Math.abs(a) < 2
        ? Math.log1p(2 * Math.sinh(a / 2) ** 2)
        : Math.abs(a) - Math.LN2 + Math.log1p(Math.exp(-2 * Math.abs(a))),
    slope: Math.tanh,
    curvature: (a) => 1 / Math.cosh(a) ** 2,
    derivative: (g, a) => g.call("tanh", a),
  },
} satisfies Record<string, Builtin>;
