// Which way a requirement over arrays of indices is taken.

import type { NodeId } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";
import { rangeOn } from "../../proof/convexity/signs";
import { ArraySet } from "../../proof/sets/counterpart";
import { peeled } from "../../proof/sets/monotone";
import { hasShape } from "../../proof/sets/tangents";
import type { Requirement } from "../problem";
import { Refusal } from "../refusal";
import { genericNear, identityOf, type Image } from "../sets/image";
import type { Unknowns } from "../sets/unknowns";
import { padded } from "./assemble";
import { counterpartOf } from "./counterparts";
import { overEllipsoid } from "./ellipsoids";
import type { FixedEnds } from "./moving-ends";
import { isSeparableButForSquares } from "./squares";

/** A climb keeps dense matrices of this order. */
const MOST_COUPLED = 1500;

/**
 * The image over the set's other indices, or over the entries themselves where terms couple them. Undefined where the
 * search and the proof have to take the set as it stands. `mayLeaveBox` lets a ball that moves stand for its box.
 */
export function withoutArrays(
  unknowns: Unknowns,
  written: Requirement,
  reference: ArrayLike<number>,
  mayLeaveBox: boolean,
): FixedEnds | undefined {
  const { graph } = unknowns;
  const set = new ArraySet(unknowns, written.set);
  const x = genericNear(unknowns, reference);
  const atPoint = { ...set, domain: { ...set.domain, lower: x, upper: x } };
  const { inner } = peeled(set, written.node);
  const isConcave = hasShape(atPoint, inner, -1);
  const isConvexSet = set.cuts.every(
    ({ node, isEquation }) => hasShape(atPoint, node, 1) && (!isEquation || hasShape(atPoint, node, -1)),
  );
  const isSeparable =
    isSeparableButForSquares(set, inner) && set.cuts.every(({ node }) => set.isSeparable(node));
  const image =
    isSeparable &&
    isConvexSet &&
    (isConcave || (set.isSeparable(inner) && hasShape(atPoint, partWithinCuts(set, inner), -1)))
      ? counterpartOf(unknowns, set, written, {
          x,
          start: padded(reference, x.length, 0),
          isConcave,
          mayLeaveBox,
        })
      : overEllipsoid(set, written);
  if (image) {
    const widths = new Set(set.ends.map(({ low, high }) => graph.binary("-", high, low)));
    return { image, widths: [...widths].filter((width) => rangeOn(set.domain, width).low < 0) };
  }
  if (written.set.axes.length <= MAX_INDICES) return undefined;
  const climbed = isConcave && isConvexSet && !isSeparable ? climbedImage(set, written) : undefined;
  if (climbed && set.axes.length > MOST_COUPLED) {
    const message = `Terms may couple at most ${MOST_COUPLED} indices; use fewer, or write the function as a sum of terms in one index each.`;
    throw new Refusal("too-many-indices", message, written);
  }
  if (climbed) return { image: climbed, widths: [] };
  throw new Refusal("too-many-indices", refusalOf(set, isConvexSet && (isConcave || isSeparable)), written);
}

function refusalOf({ rest, cuts }: ArraySet, hasShape: boolean): string {
  const opening = `Past ${MAX_INDICES} indices`;
  if (!hasShape || (rest.axes.length === 0 && cuts.length > 0))
    return `${opening}, the function must be concave in them on a bounded convex set, or separable on a box; use fewer indices, or such a form.`;
  return rest.axes.length > 0
    ? `${opening}, an interval beside an array needs a box or a ball, and a function that is affine in the array; use fewer indices, or an integer loop in place of the interval.`
    : `${opening}, this function needs finite ends that do not move; give the array such ends.`;
}

/** On the axes that no cut holds, a separable function may have any shape. */
function partWithinCuts(set: ArraySet, node: NodeId): NodeId {
  const held = new Set(set.cuts.flatMap((cut) => [...set.piecesOf(cut.node).pieces.keys()]));
  const within = set.terms.of(node).terms.filter(({ atom }) => held.has(set.terms.placeOf(atom)));
  return set.terms.sum(within);
}

/** A concave function on a convex set has one peak, which the search reaches by one climb. */
function climbedImage(set: ArraySet, written: Requirement): Image | undefined {
  const { graph } = set.domain;
  const axes = set.axes.map(({ id, name }, place) => {
    const { low, high } = set.ends[place];
    return { id, name, low: graph.valueOf(low) ?? NaN, high: graph.valueOf(high) ?? NaN };
  });
  const cuts = set.cuts.flatMap(({ node, isEquation }) => (isEquation ? [node, graph.negate(node)] : [node]));
  const isFixed =
    axes.every(({ low, high }) => high - low < Infinity) && cuts.every((cut) => graph.degree(cut) === 0);
  if (!isFixed || set.rest.axes.length + set.rest.cuts.length > 0) return undefined;
  return { ...identityOf(graph, written), set: { axes, cuts } };
}
