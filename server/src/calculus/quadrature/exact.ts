// Polynomials, harmonics and exponentials, and their sums and products, also piecewise. Their form alone gives the number
// of points with which Gauss's rule is exact to rounding.

import { BUILTINS } from "../../expression/builtins";
import { operandsOf, type NodeId } from "../../expression/node";
import { magnitude } from "../../proof/arithmetic/interval";
import { coefficientsIn, dependentsOf } from "../dependence";
import type { Folding } from "../folding";
import { rangeIn, type Setting } from "../setting";
import { pointsIn, type Panel } from "./gauss";
import type { Knots } from "./knots";
import type { Wanted } from "./rule";

/** Of terms p(s)·exp(z·s): the most that the degree of p, |z| and |Re z| can be. */
type Growth = readonly [degree: number, frequency: number, rate: number];

const CONSTANT: Growth = [0, 0, 0];
const MOST_DEGREE = 4000;
/** Over half a panel. Beyond it, an adaptive rule needs fewer points. */
const MOST_RATE = 32;
/** Over half a panel. Beyond it, the panel is divided. */
const MOST_FREQUENCY = 128;
const MOST_POINTS = 20_000;
/** Where the frequency rests on the bounds of variables, which the answer is mostly far within. */
const MOST_POINTS_BY_BOUNDS = 48;

/** Undefined unless the integrand is of this form. */
export function exactPanels(g: Folding, wanted: Wanted, knots: Knots, setting: Setting): Panel[] | undefined {
  const { graph } = g;
  const { integrand, index } = wanted;
  if (knots.unresolved.length > 0) return undefined;
  const growths = new Map<NodeId, Growth>();
  let mostPoints = MOST_POINTS;
  const of = (id: NodeId) => growths.get(id) ?? CONSTANT;
  const times = (count: number, [degree, frequency, rate]: Growth): Growth => [
    count * degree,
    count * frequency,
    count * rate,
  ];
  const combined = (combine: (a: number, b: number) => number, a: Growth, b: Growth): Growth => [
    combine(a[0], b[0]),
    combine(a[1], b[1]),
    combine(a[2], b[2]),
  ];

  function growthOf(id: NodeId): Growth | undefined {
    const node = graph.nodes[id];
    const [a, b, c] = operandsOf(node);
    if (id === index) return [1, 0, 0];
    if (graph.integrals.has(id)) return undefined;
    if (node.kind === "select") return combined(Math.max, of(b), of(c));
    if (node.kind === "interp") return of(a);
    if (node.kind === "call") {
      const { degree, exponentials } = BUILTINS[node.name];
      if (degree !== undefined) return times(degree, of(a));
      const coefficients = exponentials && coefficientsIn(g, a, index);
      if (coefficients?.length !== 2) return undefined;
      if (graph.degree(coefficients[1]) > 0) mostPoints = MOST_POINTS_BY_BOUNDS;
      const slope = magnitude(rangeIn(graph, coefficients[1], setting));
      return [0, slope, exponentials === "real" ? slope : 0];
    }
    if (node.kind !== "binary") return undefined;
    if (node.operator === "*") return combined((p, q) => p + q, of(a), of(b));
    if (node.operator === "/") return growths.has(b) ? undefined : of(a);
    if (node.operator !== "^") return combined(Math.max, of(a), of(b));
    const exponent = graph.valueOf(b) ?? NaN;
    return Number.isInteger(exponent) && exponent > 0 ? times(exponent, of(a)) : undefined;
  }

  for (const id of dependentsOf(graph, integrand, index)) {
    const growth = growthOf(id);
    if (!growth) return undefined;
    growths.set(id, growth);
  }
  const [degree, frequency, rate] = of(integrand);
  const { cuts } = knots;
  if (!(degree <= MOST_DEGREE && frequency * (wanted.high - wanted.low) < mostPoints)) return undefined;
  const panels: Panel[] = [];
  for (let k = 1; k < cuts.length; k++) {
    const radius = (cuts[k] - cuts[k - 1]) / 2;
    if (rate * radius > MOST_RATE) return undefined;
    const count = Math.max(1, Math.ceil((frequency * radius) / MOST_FREQUENCY));
    const added = frequency > 0 ? degreeFor((frequency * radius) / count, rate * radius) : 0;
    const endOf = (j: number) => (j === count ? cuts[k] : cuts[k - 1] + (2 * radius * j) / count);
    for (let j = 0; j < count; j++)
      panels.push({ low: endOf(j), high: endOf(j + 1), points: Math.ceil((degree + added + 1) / 2) });
  }
  return frequency === 0 || pointsIn(panels) <= mostPoints * (cuts.length - 1) ? panels : undefined;
}

/**
 * A degree at which exp(z·u) on [−1, 1] is within rounding of a polynomial, even relative to its least value. Its
 * Chebyshev coefficients are 2·Iₖ(z), and |Iₖ(z)| ≤ |z/2|ᵏ·exp(|Re z|)/k! (Abramowitz and Stegun 9.1.62).
 */
function degreeFor(frequency: number, rate: number): number {
  // A low frequency counts as 1, since a product of sines is then small beside its terms.
  const half = Math.max(frequency, 1) / 2;
  let degree = 0;
  for (let next = half; degree < 2 * half || 4 * next * Math.exp(2 * rate) > Number.EPSILON / 8;)
    next *= half / (++degree + 1);
  return degree;
}
