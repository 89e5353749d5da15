// Sums and products of polynomials, harmonics and exponentials, also piecewise, and of analytic factors that hold nothing
// but the index. Whatever their coefficients, that form gives the number of points at which Gauss's rule is exact to rounding.

import { BUILTINS } from "../../expression/builtins";
import { operandsOf, type NodeId } from "../../expression/node";
import { magnitude } from "../../proof/arithmetic/interval";
import { coefficientsIn, dependentsOf, leavesOf } from "../dependence";
import type { Folding } from "../folding";
import { rangeIn, type Setting } from "../setting";
import { degreeOfFactors } from "./factors";
import { pointsIn, type Panel } from "./gauss";
import type { Knots } from "./knots";
import type { Wanted } from "./rule";

/** Of terms p(s)·exp(z·s)·φ(s)···: the most that the degree of p, |z|, |Re z| and the number of factors φ can be. */
type Growth = readonly [degree: number, frequency: number, rate: number, factors: number];

const CONSTANT: Growth = [0, 0, 0, 0];
const FACTOR: Growth = [0, 0, 0, 1];
const MOST_DEGREE = 4000;
/** Over half a panel. Beyond it, an adaptive rule needs fewer points. */
const MOST_RATE = 32;
/** Over half a panel. Beyond it, the panel is divided. */
const MOST_FREQUENCY = 128;
const MOST_POINTS = 20_000;
/** Where the frequency rests on the bounds of variables, which the answer is mostly far within. */
const MOST_POINTS_BY_BOUNDS = 48;
/** A panel on which a factor needs a higher degree is halved, up to so many times, and for so many points in all. */
const [MOST_FACTOR_DEGREE, DEEPEST_SPLIT, MOST_POINTS_WITH_FACTORS] = [48, 7, 1500];

/** Undefined unless the integrand is of this form. */
export function exactPanels(g: Folding, wanted: Wanted, knots: Knots, setting: Setting): Panel[] | undefined {
  const { graph } = g;
  const { integrand, index } = wanted;
  if (knots.unresolved.length > 0) return undefined;
  const growths = new Map<NodeId, Growth>();
  let mostPoints = MOST_POINTS;
  const of = (id: NodeId) => growths.get(id) ?? CONSTANT;
  const factors = new Set<NodeId>();

  function growthOf(id: NodeId): Growth | undefined {
    const node = graph.nodes[id];
    const [a, b, c] = operandsOf(node);
    if (id === index) return [1, 0, 0, 0];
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
      return [0, slope, exponentials === "real" ? slope : 0, 0];
    }
    if (node.kind !== "binary") return undefined;
    if (node.operator === "*") return combined((p, q) => p + q, of(a), of(b));
    if (node.operator === "/") {
      const divisor = growths.has(b) ? asFactor(g.reciprocal(b)) : CONSTANT;
      return divisor && combined((p, q) => p + q, of(a), divisor);
    }
    if (node.operator !== "^") return combined(Math.max, of(a), of(b));
    const exponent = graph.valueOf(b) ?? NaN;
    return Number.isInteger(exponent) && exponent > 0 ? times(exponent, of(a)) : undefined;
  }

  /** Without variables, `analyticPanels` needs fewer points. */
  function asFactor(id: NodeId): Growth | undefined {
    if (graph.degree(integrand) === 0 || graph.degree(id) > 0 || leavesOf(graph, id).length > 1)
      return undefined;
    factors.add(id);
    return FACTOR;
  }

  for (const id of dependentsOf(graph, integrand, index)) {
    const growth = growthOf(id) ?? asFactor(id);
    if (!growth) return undefined;
    growths.set(id, growth);
  }
  const [degree, frequency, rate, factorCount] = of(integrand);
  const { cuts } = knots;
  if (!(degree <= MOST_DEGREE && frequency * (wanted.high - wanted.low) < mostPoints)) return undefined;
  const factorDegreeOn = degreeOfFactors(graph, [...factors], index);
  const panels: Panel[] = [];

  function cover(low: number, high: number, depth: number): boolean {
    const radius = (high - low) / 2;
    if (rate * radius > MOST_RATE) return false;
    const isFast = frequency * radius > MOST_FREQUENCY;
    const ofFactors = isFast ? Infinity : factorDegreeOn(low, high);
    if (ofFactors > MOST_FACTOR_DEGREE) {
      const next = depth + Number(!isFast);
      return depth < DEEPEST_SPLIT && cover(low, low + radius, next) && cover(low + radius, high, next);
    }
    const added = frequency > 0 ? degreeFor(frequency * radius, rate * radius) : 0;
    panels.push({ low, high, points: Math.ceil((degree + added + factorCount * ofFactors + 1) / 2) });
    return true;
  }

  if (!cuts.slice(1).every((high, k) => cover(cuts[k], high, 0))) return undefined;
  if (factorCount > 0 && pointsIn(panels) > MOST_POINTS_WITH_FACTORS) return undefined;
  return frequency === 0 || pointsIn(panels) <= mostPoints * (cuts.length - 1) ? panels : undefined;
}

function times(count: number, growth: Growth): Growth {
  return combined((part) => count * part, growth, growth);
}

function combined(combine: (a: number, b: number) => number, a: Growth, b: Growth): Growth {
  return [combine(a[0], b[0]), combine(a[1], b[1]), combine(a[2], b[2]), combine(a[3], b[3])];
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
