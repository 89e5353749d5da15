// The functions of real numbers that a model can call. Each comes down to operators and built-ins of one argument.

import { Algebra } from "./algebra";
import { BUILTINS, PUBLIC_NAMES } from "./builtins";
import { BSpline, gegenbauerNode } from "./builtins/bases";
import { CalculusFault } from "./fault";
import type { Graph } from "./graph";
import { memberName } from "./names";
import type { NodeId } from "./node";
import { gamma, lgamma } from "./special/gamma";

export interface MathFunction {
  readonly parameters: readonly string[];
  readonly help: string;
  /** What the arguments must satisfy, where not all numbers will do. */
  readonly needs?: string;
  /** `args` leaves out the parameter that is a `list`, if there is one. Constants outside the domain give a constant that is NaN or infinite. */
  build(graph: Graph, args: readonly NodeId[], list?: readonly NodeId[]): NodeId;
}

export const MOST_POLYNOMIAL_DEGREE = 1000;
export const MOST_SPLINE_DEGREE = 15;
export const MOST_BESSEL_ORDER = 500;
/** A binomial with a whole k up to this is a product. Its central ones overflow soon after. */
const MOST_FACTORS = 500;

function whole(graph: Graph, id: NodeId, what: string, place: number, low: number, high: number): number {
  const value = graph.valueOf(id);
  if (value !== undefined && Number.isInteger(value) && value >= low && value <= high) return value + 0;
  const given = value === undefined ? "and cannot depend on a variable or an index" : `not ${value}`;
  throw new CalculusFault(
    "bad-argument",
    `${what} must be a whole number from ${low} to ${high}, ${given}.`,
    place,
  );
}

function orthogonal(name: string, help: string, weight: number): MathFunction {
  return {
    parameters: ["k", "t"],
    help,
    build(graph, [k, t]) {
      const degree = whole(graph, k, `The degree of \`${name}\``, 0, 0, MOST_POLYNOMIAL_DEGREE);
      return gegenbauerNode(new Algebra(graph), degree, weight, t);
    },
  };
}

function bessel(family: "besselj" | "besseli", help: string): MathFunction {
  return {
    parameters: ["n", "t"],
    help,
    build(graph, [n, t]) {
      const order = whole(graph, n, `The order of \`${family}\``, 0, -MOST_BESSEL_ORDER, MOST_BESSEL_ORDER);
      const call = graph.call(memberName(family, Math.abs(order)), t);
      return family === "besselj" && order % 2 === -1 ? graph.negate(call) : call;
    },
  };
}

function bernstein(graph: Graph, [degree, place, t]: readonly NodeId[]): NodeId {
  const g = new Algebra(graph);
  const n = whole(graph, degree, "The degree of `bernstein`", 0, 0, MOST_POLYNOMIAL_DEGREE);
  const k = whole(graph, place, `The k of \`bernstein(${n}, k, t)\``, 1, 0, n);
  return g.scale(binomialOf(n, k), g.times(g.power(t, k), g.power(g.minus(g.number(1), t), n - k)));
}

function bspline(graph: Graph, [order, t]: readonly NodeId[], coefficients: readonly NodeId[] = []): NodeId {
  const g = new Algebra(graph);
  const degree = whole(graph, order, "The degree of `bspline`", 1, 0, MOST_SPLINE_DEGREE);
  const spans = coefficients.length - degree;
  if (spans < 1) {
    const message = `A spline of degree ${degree} needs at least ${degree + 1} coefficients, not ${coefficients.length}.`;
    throw new CalculusFault("bad-argument", message, 0);
  }
  const u = g.scale(spans, t);
  return g.sum(coefficients.map((c, place) => g.times(c, new BSpline(degree, spans, place).node(g, u))));
}

function binomialOf(n: number, k: number): number {
  if (Number.isInteger(n) && Number.isInteger(k) && n >= 0 && k > n / 2) return binomialOf(n, n - k);
  if (Number.isInteger(k) && k < 0) return 0;
  if (!Number.isInteger(k) || k > MOST_FACTORS) {
    const sign =
      Math.sign(1 / gamma(n + 1) || 1) *
      Math.sign(1 / gamma(k + 1) || 1) *
      Math.sign(1 / gamma(n - k + 1) || 1);
    return sign * Math.exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1));
  }
  if (!Number.isInteger(n))
    return Array.from({ length: k }).reduce<number>((p, _, j) => (p * (n - j)) / (j + 1), 1);
  let product = 1n;
  for (let j = 0n; j < k; j++) product = (product * (BigInt(n) - j)) / (j + 1n);
  return Number(product);
}

function binomial(graph: Graph, [n, k]: readonly NodeId[]): NodeId {
  const g = new Algebra(graph);
  const [top, count] = [graph.valueOf(n), graph.valueOf(k)];
  if (top !== undefined && count !== undefined) return g.number(binomialOf(top, count));
  if (count !== undefined && Number.isInteger(count) && count <= MOST_FACTORS) {
    let product = g.number(count < 0 ? 0 : 1);
    for (let j = 0; j < count; j++) product = g.times(product, g.over(g.shift(n, -j), g.number(j + 1)));
    return product;
  }
  const factorial = (a: NodeId) => g.call("gamma", g.shift(a, 1));
  return g.over(g.over(factorial(n), factorial(k)), factorial(g.minus(n, k)));
}

function hypot(graph: Graph, [a, b]: readonly NodeId[]): NodeId {
  const g = new Algebra(graph);
  const [first, second] = [graph.valueOf(a), graph.valueOf(b)];
  if (first !== undefined && second !== undefined) return g.number(Math.hypot(first, second));
  if (first === 0 || second === 0) return g.call("abs", first === 0 ? b : a);
  return g.call("sqrt", g.plus(g.power(a, 2), g.power(b, 2)));
}

/** Each half of the plane has the formula of the half angle that is smooth, and does not cancel, well beyond it. */
function atan2(graph: Graph, [y, x]: readonly NodeId[]): NodeId {
  const g = new Algebra(graph);
  const [rise, run] = [graph.valueOf(y), graph.valueOf(x)];
  if (rise !== undefined && run !== undefined) return g.number(Math.atan2(rise + 0, run + 0));
  if (run !== undefined && run > 0) return g.call("atan", g.over(y, x));
  const [zero, halfTurn] = [g.number(0), g.number(Math.PI)];
  if (rise === 0) return g.ifNegative(x, halfTurn, zero);
  if (run === 0) return g.bySign(y, g.number(-Math.PI / 2), zero, g.number(Math.PI / 2));
  const radius = hypot(graph, [x, y]);
  const twiceAtan = (below: NodeId) => g.scale(2, g.call("atan", g.over(y, below)));
  const left = g.minus(g.ifNegative(y, g.number(-Math.PI), halfTurn), twiceAtan(g.minus(radius, x)));
  return g.ifNegative(x, left, graph.select("<=", radius, zero, twiceAtan(g.plus(radius, x))));
}

function mod(graph: Graph, [a, b]: readonly NodeId[]): NodeId {
  const g = new Algebra(graph);
  const [dividend, divisor] = [graph.valueOf(a), graph.valueOf(b)];
  if (divisor === 0) return g.number(NaN);
  if (dividend === undefined || divisor === undefined)
    return g.minus(a, g.times(b, g.call("floor", g.over(a, b))));
  const rest = (dividend % divisor) + 0;
  return g.number(Math.sign(rest) === -Math.sign(divisor) ? rest + divisor : rest);
}

const COMPOSED: Record<string, MathFunction> = {
  sign: {
    parameters: ["x"],
    help: "-1, 0 or 1, as x is negative, 0 or positive.",
    build: (graph, [a]) =>
      new Algebra(graph).bySign(a, graph.constant(-1), graph.constant(0), graph.constant(1)),
  },
  mod: {
    parameters: ["a", "b"],
    help: "a - b*floor(a/b): the remainder, with the sign of b.",
    needs: "a divisor other than 0",
    build: mod,
  },
  hypot: { parameters: ["a", "b"], help: "sqrt(a^2 + b^2).", build: hypot },
  atan2: {
    parameters: ["y", "x"],
    help: "The angle of the point (x, y), in (-pi, pi]. At (0, 0) it is 0.",
    build: atan2,
  },
  factorial: {
    parameters: ["n"],
    help: "1*2*...*n, and gamma(n + 1) between the whole numbers.",
    needs: "an argument that is no negative whole number",
    build: (graph, [n]) => graph.call("gamma", new Algebra(graph).shift(n, 1)),
  },
  binomial: {
    parameters: ["n", "k"],
    help: "The number of ways to choose k of n. Other than whole numbers count through gamma.",
    needs: "a whole k, or else arguments away from the poles of gamma",
    build: binomial,
  },
  besselj: bessel("besselj", "The Bessel function of the first kind, of the whole order n."),
  besseli: bessel("besseli", "The modified Bessel function of the first kind, of the whole order n."),
  chebyshev: orthogonal("chebyshev", "The Chebyshev polynomial of degree k: cos(k*acos(t)) on [-1, 1].", 0),
  legendre: orthogonal("legendre", "The Legendre polynomial of degree k, orthogonal on [-1, 1].", 1),
  bernstein: {
    parameters: ["n", "k", "t"],
    help: "The Bernstein polynomial binomial(n, k) * t^k * (1 - t)^(n - k), for t in [0, 1].",
    build: bernstein,
  },
  bspline: {
    parameters: ["c", "degree", "t"],
    help: "The spline with the list c as its coefficients, on clamped uniform knots in [0, 1].",
    build: bspline,
  },
};

export const MATH_FUNCTIONS: ReadonlyMap<string, MathFunction> = new Map([
  ...PUBLIC_NAMES.map((name): [string, MathFunction] => {
    const { help, needs } = BUILTINS[name];
    return [name, { parameters: ["x"], help, needs, build: (graph, [a]) => graph.call(name, a) }];
  }),
  ...Object.entries(COMPOSED),
]);
