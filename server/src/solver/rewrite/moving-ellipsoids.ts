import { Algebra } from "../../expression/algebra";
import type { NodeId } from "../../expression/node";
import { plainCuts } from "../../proof/sets/cuts";
import { atPoint, substituted } from "../../proof/sets/substitution";
import { gradientOf } from "../../proof/sets/tangents";
import { Terms } from "../../proof/sets/terms";
import { changed, genericNear, valuesAt, type Change, type Image, type Variables } from "../sets/image";
import type { FixedEnds } from "./moving-ends";

/**
 * For one cut that is a convex quadratic in all the indices, however it is written. With Cholesky's factor L of its
 * form it reads ‖Lᵀt + w‖² ≤ R, and the image runs over the unit ball. Like a shape's, it leaves out the box.
 */
export function asUnitBall(
  variables: Variables,
  image: Image,
  reference: ArrayLike<number>,
): FixedEnds | undefined {
  const { graph } = variables;
  const g = new Algebra(graph);
  const { axes } = image.set;
  const terms = new Terms(graph, axes);
  const moving = image.set.cuts.filter((cut) => graph.degree(cut) > 0);
  const [cut, ...others] = plainCuts({ ...variables, axes }, terms, moving);
  const gradient = others.length === 0 ? gradientOf(terms, cut) : undefined;
  const hessian = gradient?.map((slope) => (terms.isFree(slope) ? [] : (gradientOf(terms, slope) ?? [])));
  if (!gradient || !hessian?.every((row) => row.length > 0 && row.every((entry) => terms.isFree(entry))))
    return undefined;

  const dot = (a: readonly NodeId[], b: readonly NodeId[]) =>
    g.sum(a.flatMap((entry, k) => (graph.valueOf(entry) === 0 ? [] : [g.times(entry, b[k])])));
  const [value, ...slopes] = substituted(
    graph,
    [cut, ...gradient],
    atPoint(
      graph,
      axes,
      axes.map(() => 0),
    ),
  );
  const factor: NodeId[][] = [];
  const w: NodeId[] = [];
  hessian.forEach((row, i) => {
    const own: NodeId[] = [];
    for (let j = 0; j < i; j++)
      own.push(g.over(g.minus(g.scale(0.5, row[j]), dot(own, factor[j])), factor[j][j]));
    const pivot = g.call("sqrt", g.minus(g.scale(0.5, row[i]), dot(own, own)));
    w.push(g.over(g.minus(g.scale(0.5, slopes[i]), dot(own, w)), pivot));
    factor.push([...own, pivot]);
  });
  const pivots = valuesAt(
    graph,
    factor.map((row, i) => row[i]),
    genericNear(variables, reference),
  );
  if (!pivots.every((pivot) => pivot > 0)) return undefined;

  const square = g.minus(dot(w, w), value);
  const radius = g.call("sqrt", square);
  const indices = axes.map(({ id }) => graph.index(id));
  const forward: NodeId[] = [];
  const changes = new Map<number, Change>();
  for (let i = axes.length - 1; i >= 0; i--) {
    const column = factor.slice(i).map((row) => row[i]);
    const side = g.minus(g.minus(g.times(radius, indices[i]), w[i]), dot(column.slice(1), forward));
    forward.unshift(g.over(side, column[0]));
    const backward = g.over(g.plus(dot(column, indices.slice(i)), w[i]), radius);
    changes.set(i, { low: -BOX, high: BOX, forward: forward[0], backward });
  }
  const mapped = changed(graph, { ...image, set: { axes, cuts: [] } }, changes);
  const ball = g.shift(g.sum(indices.map((index) => g.power(index, 2))), -1);
  return { image: { ...mapped, set: { ...mapped.set, cuts: [ball] } }, widths: [square] };
}

/** A ball that touched its box would have two constraints meet at a tangent. */
const BOX = 1.25;
