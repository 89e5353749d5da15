import { Algebra } from "../../expression/algebra";
import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import { nodeRange, rangeOver } from "../arithmetic";
import { ENCLOSURES } from "../arithmetic/builtins";
import { isInteger } from "../arithmetic/function-ranges";
import { ENTIRE, contains, interval, type Interval } from "../arithmetic/interval";
import { addUp } from "../arithmetic/rounding";
import { rangeOn } from "../convexity/signs";
import type { Claim, ClaimOutcome } from "../feasibility/claim";
import { ArraySet, type Entry } from "./counterpart";
import { ExactGraph } from "./exact-graph";
import { peeled } from "./monotone";
import { atPoint, copied } from "./substitution";
import { separableBound } from "./tangents";
import { SEVERAL_AXES } from "./terms";

/** Where the maximum over the entries of arrays seems to be. None of it is trusted. */
export interface WorstCase {
  /** One value per entry. */
  readonly point: ArrayLike<number>;
  /** One per cut of the ArraySet, or none for an ellipsoid. */
  readonly multipliers: readonly (number | undefined)[];
}

type Prover = (graph: Graph, x: ArrayLike<number>, claims: Claim[]) => ClaimOutcome[];

const NO_SHAPE =
  "With this many indices, the proof needs a constraint that is concave in them on a convex set, or separable on a box.";
const NO_BOUND = "The bound over the array of indices stays above the tolerance.";

/** Bounds the claim by its counterpart, which `prove` takes as a claim over the other indices. */
export function proveOverArrays(
  written: Graph,
  x: ArrayLike<number>,
  claim: Claim,
  { point, multipliers }: WorstCase,
  prove: Prover,
): ClaimOutcome {
  const unproved = (reason: string, bound = Infinity, boxes = 0) =>
    ({ verdict: "unproved", bound, boxes, reason }) as const;
  if (written.reach([claim.node, ...claim.set.cuts]).some((id) => written.integrals.has(id)))
    return unproved("The error of an integral is not enclosed over an array of indices.");
  const graph = new ExactGraph(x);
  const g = new Algebra(graph);
  const { values } = graph;
  const [node, ...writtenCuts] = copied(written, graph, [claim.node, ...claim.set.cuts]);
  const axes = claim.set.axes.map((axis) => ({ ...axis, ends: undefined }));
  const set = new ArraySet({ graph, lower: values, upper: values }, { axes, cuts: writtenCuts });
  const inside = set.ends.map(({ low, high }, k) =>
    Math.min(Math.max(point[k], rangeOn(set.domain, low).high), rangeOn(set.domain, high).low),
  );
  const { inner, outer, isTotal } = peeled(set, node);
  const above = separableBound(set, inner, -1, inside);
  if (above === undefined) return unproved(NO_SHAPE);
  if (!areCoupledTermsDefined(set, isTotal ? inner : node))
    return unproved("The proof could not show that every term is defined.");
  // A cut that is left out only makes the set larger.
  const cuts = set.cuts.map((cut) => separableBound(set, cut.node, 1, inside) ?? g.number(0));
  const weights = set.cuts.map(({ node, isEquation }, k) => {
    const multiplier = multipliers.at(k);
    if (multiplier === undefined) return undefined;
    return g.number(isEquation && cuts[k] === node ? multiplier : Math.max(0, multiplier));
  });
  const { constant, entries } = set.counterpart(above, cuts, weights);

  const searched = entries.flatMap((entry, place) => (entry.candidates ? [] : [place]));
  if (searched.length > 0 && set.rest.axes.length > 0) return unproved(NO_SHAPE);
  const share = claim.goal / (4 * searched.length);
  const levels = searched.map((place) => levelOf(set, entries[place], place, inside[place]));
  const parts = searched.map((place, k): Claim => {
    const { piece, low, high } = entries[place];
    const ends = { low: rangeOn(set.domain, low).low, high: rangeOn(set.domain, high).high };
    const axis = { ...set.axes[place], ...ends, array: undefined };
    return {
      node: g.shift(piece, -levels[k]),
      set: { axes: [axis], cuts: [] },
      allowance: share,
      goal: share,
    };
  });
  const outcomes = prove(graph, values, parts);
  const maxima = [
    ...outcomes.map(({ bound }, k) => g.number(addUp(levels[k], bound))),
    ...entries.flatMap(({ candidates }) =>
      candidates ? [candidates.map(({ value }) => value).reduce((a, b) => graph.binary("max", a, b))] : [],
    ),
  ];
  const boxes = outcomes.reduce((sum, outcome) => sum + outcome.boxes, 0);
  if (outcomes.some(({ bound }) => !(bound < Infinity))) return unproved(NO_BOUND, Infinity, boxes);

  const [last] = prove(graph, values, [
    { ...claim, node: outer(g.sum([constant, ...maxima])), set: set.rest },
  ]);
  if (last.verdict === "proved" || last.verdict === "unproved") return { ...last, boxes: boxes + last.boxes };
  if (last.verdict === "violated" && set.rest.axes.length > 0) {
    const whole = (rest: readonly number[]) => {
      const [others, own] = [[...rest], [...inside]];
      return axes.map(({ array }) => (array ? own : others).shift() ?? NaN);
    };
    return { ...last, witnesses: last.witnesses.map(whole) };
  }
  // The bound may exceed the function, and a piece may have a peak that the solver missed.
  const missed = inside.slice();
  outcomes.forEach((part, k) => part.verdict === "violated" && (missed[searched[k]] = part.witnesses[0][0]));
  const { low: violation } = rangeOver(
    graph,
    graph.substitute(node, atPoint(graph, axes, missed)),
    [],
    values,
    values,
  );
  return violation > claim.goal && set.cuts.length === 0
    ? { verdict: "violated", bound: last.bound, boxes, witnesses: [missed], violation }
    : unproved(NO_BOUND, last.bound, boxes + last.boxes);
}

function levelOf({ domain, axes }: ArraySet, { piece }: Entry, place: number, at: number): number {
  return rangeOn({ ...domain, axes: [{ ...axes[place], low: at, high: at }] }, piece).high;
}

/** A tangent plane has a value everywhere, so the terms that it stands for have to be checked. */
function areCoupledTermsDefined({ domain, axes, ends, terms }: ArraySet, root: NodeId): boolean {
  const { graph } = domain;
  const atoms = terms.of(root).terms.map(({ atom }) => atom);
  if (!atoms.some((atom) => terms.placeOf(atom) === SEVERAL_AXES)) return true;
  const ranges = new Map<NodeId, Interval>();
  const known = (id: NodeId) => ranges.get(id) ?? ENTIRE;
  axes.forEach(({ id }, k) =>
    ranges.set(
      graph.index(id),
      interval(rangeOn(domain, ends[k].low).low, rangeOn(domain, ends[k].high).high),
    ),
  );
  return graph.reach(atoms).every((id) => {
    const node = graph.nodes[id];
    if (node.kind === "variable") ranges.set(id, rangeOn(domain, id));
    else if (node.kind !== "index") ranges.set(id, nodeRange(node, known));
    if (node.kind === "call") {
      const [{ domain: limits = ENTIRE }, a] = [BUILTINS[node.name], known(node.argument)];
      return a.low >= limits.low && a.high <= limits.high && !ENCLOSURES[node.name].hasPole?.(a);
    }
    if (node.kind !== "binary") return node.kind !== "interp";
    const [a, b] = [known(node.left), known(node.right)];
    if (node.operator === "/") return !contains(b, 0);
    return node.operator !== "^" || ((isInteger(b) || a.low >= 0) && (b.low >= 0 || !contains(a, 0)));
  });
}
