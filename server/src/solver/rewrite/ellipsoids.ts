// The counterpart of an affine function over an ellipsoid whose axes are turned, as a covariance matrix turns them.

import { Algebra } from "../../expression/algebra";
import type { NodeId } from "../../expression/node";
import { JUST_INSIDE, type ArraySet } from "../../proof/sets/counterpart";
import { peeled } from "../../proof/sets/monotone";
import { gradientOf } from "../../proof/sets/tangents";
import { evaluateOver } from "../../wasm/evaluate";
import type { Requirement } from "../problem";
import type { Image } from "../sets/image";
import { Random } from "../strategy/random";

/** The formulas take a few nodes for each entry of the factor. */
const MOST_ENTRIES = 50_000;
const MOST_AXES = 2000;

/** The rows of a lower triangular matrix, each from its first entry that is not 0 up to the diagonal. */
type Triangle = { readonly first: number; readonly entries: Float64Array }[];

/** Undefined unless the set's one cut is ½(u − c)ᵀLLᵀ(u − c) ≤ ½r², inside the box. The maximum of a·u is a·c + r‖L⁻¹a‖. */
export function overEllipsoid(set: ArraySet, written: Requirement): Image | undefined {
  const { graph } = set.domain;
  const g = new Algebra(graph);
  const { inner, outer } = peeled(set, written.node);
  const isAffine = set.terms.of(inner).terms.every(({ atom }) => set.terms.isIndex(atom));
  const isFixed = set.cuts.length === 1 && graph.degree(set.cuts[0].node) === 0 && !set.cuts[0].isEquation;
  const ellipsoid = isAffine && isFixed && set.rest.axes.length === 0 && ellipsoidOf(set);
  if (!ellipsoid) return undefined;

  const { factor, centre, radius } = ellipsoid;
  const { constant, pieces } = set.piecesOf(inner);
  const slopes = set.axes.map((_, place) => pieces.get(place)?.slope ?? g.number(0));
  const less = (sum: NodeId, weight: number, node: NodeId) =>
    weight === 0 ? sum : g.minus(sum, g.scale(weight, node));
  const divided = (node: NodeId, divisor: number) => g.scale(1 / divisor, node);
  const z = solveLower(factor, slopes, less, divided);
  const norm = g.call("sqrt", g.sum(z.map((entry) => g.power(entry, 2))));
  const step = graph.select("<=", norm, g.number(0), g.over(g.number(JUST_INSIDE * radius), norm));
  const indices = solveUpper(factor, z, less, divided).map((entry, k) =>
    g.shift(g.times(step, entry), centre[k]),
  );
  const middle = slopes.reduce((sum, slope, k) => less(sum, -centre[k], slope), constant);
  const multipliers = [divided(norm, JUST_INSIDE * radius)];
  const counterpart = { multipliers, epigraphs: [], isConcave: true, hasSquares: false, isClosedForm: true };
  return {
    node: outer(g.plus(middle, g.scale(radius, norm))),
    set: set.rest,
    origin: { written, role: "image", indices, inverse: [], counterpart },
  };
}

function ellipsoidOf({ domain: { graph }, terms, axes, ends, cuts: [{ node }] }: ArraySet) {
  const n = axes.length;
  const gradient = n <= MOST_AXES ? gradientOf(terms, node) : undefined;
  if (!gradient) return undefined;
  // The unit vectors, the origin, and a point that shows whether the cut is a quadratic at all.
  const points = new Float64Array((n + 2) * n);
  const random = new Random(1);
  const probe = axes.map(() => random.normal());
  for (let k = 0; k < n; k++) points[k * n + k] = 1;
  points.set(probe, (n + 1) * n);
  const [values, ...slopes] = evaluateOver(graph, [node, ...gradient], axes, [], points);
  const hessian = slopes.map((column) => column.subarray(0, n).map((slope) => slope - column[n]));
  const isQuadratic = hessian.every((row, i) => {
    const products = probe.map((entry, k) => entry * row[k]);
    const miss = products.reduce((sum, product) => sum - product, slopes[i][n + 1] - slopes[i][n]);
    return Math.abs(miss) <= 1e-9 * products.reduce((sum, product) => sum + Math.abs(product), 0);
  });
  const factor = isQuadratic ? cholesky(hessian) : undefined;
  if (!factor) return undefined;

  const less = (sum: number, weight: number, value: number) => sum - weight * value;
  const divided = (value: number, divisor: number) => value / divisor;
  const squareOf = (vector: number[]) => vector.reduce((sum, entry) => sum + entry * entry, 0);
  const w = solveLower(
    factor,
    slopes.map((column) => -column[n]),
    less,
    divided,
  );
  const centre = solveUpper(factor, w, less, divided);
  const radius = Math.sqrt(squareOf(w) - 2 * values[n]);
  const isInside = ends.every(({ low, high }, k) => {
    const unit = axes.map((_, j) => Number(j === k));
    const reach = JUST_INSIDE * radius * Math.sqrt(squareOf(solveLower(factor, unit, less, divided)));
    return (
      centre[k] - reach >= (graph.valueOf(low) ?? NaN) && centre[k] + reach <= (graph.valueOf(high) ?? NaN)
    );
  });
  return radius > 0 && isInside ? { factor, centre, radius } : undefined;
}

/** Undefined unless the matrix is positive definite and its factor small enough. */
function cholesky(matrix: readonly Float64Array[]): Triangle | undefined {
  const firsts = matrix.map((row, i) => row.findIndex((entry, k) => entry !== 0 || k === i));
  if (firsts.reduce((count, first, i) => count + i + 1 - first, 0) > MOST_ENTRIES) return undefined;
  const factor: Triangle = [];
  for (const [i, first] of firsts.entries()) {
    const entries = matrix[i].slice(first, i + 1);
    factor.push({ first, entries });
    for (let j = first; j <= i; j++) {
      const other = factor[j];
      let rest = entries[j - first];
      for (let k = Math.max(first, other.first); k < j; k++)
        rest -= entries[k - first] * other.entries[k - other.first];
      if (j === i && !(rest > 1e-12 * matrix[i][i])) return undefined;
      entries[j - first] = j < i ? rest / other.entries[j - other.first] : Math.sqrt(rest);
    }
  }
  return factor;
}

// These two serve for numbers and for nodes alike.
type Less = (sum: number, weight: number, value: number) => number;
type Divided = (value: number, divisor: number) => number;

function solveLower(factor: Triangle, sides: readonly number[], less: Less, divided: Divided): number[] {
  const solution: number[] = [];
  factor.forEach(({ first, entries }, i) => {
    let rest = sides[i];
    for (let k = first; k < i; k++) rest = less(rest, entries[k - first], solution[k]);
    solution.push(divided(rest, entries[i - first]));
  });
  return solution;
}

function solveUpper(factor: Triangle, sides: readonly number[], less: Less, divided: Divided): number[] {
  const solution = [...sides];
  for (let i = factor.length - 1; i >= 0; i--) {
    const { first, entries } = factor[i];
    solution[i] = divided(solution[i], entries[i - first]);
    for (let k = first; k < i; k++) solution[k] = less(solution[k], entries[k - first], solution[i]);
  }
  return solution;
}
