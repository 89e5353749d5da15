// Sets that move, have no end or have many indices become fixed boxes with a few: see docs/internals/index-sets.md.

import { isMoving } from "../../expression/graph";
import { NO_INDICES, keyOfSet, type NodeId } from "../../expression/node";
import { areConvex } from "../../proof/convexity";
import { hasManyEntries, isOrdinary } from "../../proof/sets/kinds";
import { negated } from "../../proof/sets/terms";
import type { Requirement } from "../problem";
import { companionOf, genericNear, identityOf, valuesAt, type Image } from "../sets/image";
import type { Plan } from "../sets/plan";
import { Unknowns } from "../sets/unknowns";
import { withoutArrays } from "./arrays";
import { padded, type Draft } from "./assemble";
import { withEpigraphs } from "./epigraphs";
import { withoutMovingCuts } from "./moving-cuts";
import { asUnitBall } from "./moving-ellipsoids";
import { withFixedEnds } from "./moving-ends";
import { asFixedShape } from "./moving-shapes";
import { withSmoothCuts } from "./smooth-cuts";
import { UnboundedSets } from "./unbounded";

/** An empty set's ends are kept this share of their size apart, which no tolerance can bridge. */
const EMPTY_MARGIN = 1e-7;

/** The images have kinks of their own, such as an `abs` of an index that now moves. */
export function withIndexSets(draft: Draft, plan: Plan): Draft {
  const isPlain = draft.requirements.every(({ set }) => isOrdinary(draft.graph, set));
  return isPlain ? draft : withEpigraphs(withSmoothCuts(withImages(draft, plan, true)));
}

/** `isWeighted` is as for unbounded sets. */
export function withImages(draft: Draft, plan: Plan, isWeighted: boolean): Draft {
  const { graph, size, objective } = draft;
  const unknowns = new Unknowns(
    graph,
    padded(draft.lower, size, -Infinity),
    padded(draft.upper, size, Infinity),
  );
  const rewriter = new Rewriter(unknowns, plan, draft.start);
  const parts = draft.requirements.map((written) =>
    isOrdinary(graph, written.set) ? { before: [written] } : rewriter.rewrite(written),
  );
  const unbounded = new UnboundedSets(
    unknowns,
    plan,
    parts.flatMap(({ image }) => image ?? []),
  );
  const requirements = parts.flatMap(({ before, image }) =>
    image ? [...before, ...unbounded.requirementsOf(image, isWeighted)] : before,
  );
  // An exact image of a convex requirement is convex, although the rules may not see it.
  const { lower, upper } = unknowns;
  const isLocal = rewriter.isLocal || unbounded.isLocal || plan.zeros.length > 0;
  const written = [{ node: objective, set: NO_INDICES }, ...draft.requirements];
  const isConvex = isLocal ? false : areConvex(graph, written, lower, upper) || undefined;
  return { ...draft, size: lower.length, lower, upper, requirements, isConvex };
}

interface Rewriting {
  readonly before: Requirement[];
  /** Its set is fixed, but may be unbounded. */
  readonly image?: Image;
}

class Rewriter {
  /** Whether an image matches its requirement only near some points. */
  isLocal = false;
  private readonly required = new Set<NodeId>();

  constructor(
    private readonly unknowns: Unknowns,
    private readonly plan: Plan,
    private readonly start: ArrayLike<number>,
  ) {}

  rewrite(written: Requirement): Rewriting {
    const { unknowns, plan } = this;
    const { graph } = unknowns;
    const level = plan.levels.get(keyOfSet(written.set)) ?? 0;
    const dual = hasManyEntries(written.set)
      ? withoutArrays(unknowns, written, plan.reference, level === 0)
      : undefined;
    const definitions = unknowns.definitions.splice(0);
    const ends = withFixedEnds(unknowns, dual?.image ?? identityOf(graph, written));
    const mayHaveShape = level === 0 && isMoving(graph, ends.image.set);
    const shape = mayHaveShape
      ? (asFixedShape(unknowns, ends.image, plan.reference) ??
        asUnitBall(unknowns, ends.image, plan.reference))
      : undefined;
    const all = [dual, ends, shape].flatMap((step) => step?.widths ?? []);
    const widths = all.filter((width) => !graph.hasIndex(width));
    const reversals = all.filter((width) => graph.hasIndex(width)).map((width) => negated(graph, width));

    let { image } = shape ?? ends;
    const [fixed, loose] = [0, 1].map((degree) =>
      reversals.filter((cut) => Math.sign(graph.degree(cut)) === degree),
    );
    const moving = image.set.cuts.filter((cut) => graph.degree(cut) > 0);
    image = { ...image, set: { ...image.set, cuts: [...image.set.cuts, ...fixed] } };
    if (moving.length > 0 || (loose.length > 0 && level > 0))
      image = withoutMovingCuts(unknowns, image, [...moving, ...loose], plan.reference, Math.max(1, level));
    else if (shape || loose.length > 0 || (dual && isMoving(graph, written.set)))
      image = { ...image, origin: { ...image.origin, form: "superset", level } };
    this.isLocal ||= widths.length > 0 || image.origin.form !== undefined;

    const emptying = this.emptyingOf(written, widths);
    if (emptying) return { before: [...definitions, emptying] };
    const fresh = widths.filter((width) => !this.required.has(width) && this.required.add(width));
    const nonempty = fresh.map((width) =>
      companionOf(negated(graph, width), { written, role: "width", subject: width }),
    );
    return { before: [...definitions, ...nonempty], image };
  }

  /** A requirement holds wherever its set is empty. That is the side to solve on if the start lies there. */
  private emptyingOf(written: Requirement, widths: readonly NodeId[]): Requirement | undefined {
    const { unknowns, plan } = this;
    const { graph } = unknowns;
    // A maximum over nothing is no value for an objective.
    if (written.position === null || widths.length === 0) return undefined;
    const values = valuesAt(graph, widths, this.start);
    const width = widths.find((each, k) => plan.isNegative.get(each) ?? values[k] < 0);
    if (width === undefined) return undefined;
    const node = graph.nodes[width];
    const sides = node.kind === "binary" && node.operator === "-" ? [node.left, node.right] : [width];
    const size = Math.max(...valuesAt(graph, sides, genericNear(unknowns, plan.reference)).map(Math.abs));
    const kept = graph.binary("+", width, graph.constant(EMPTY_MARGIN * (size || 1)));
    return companionOf(kept, { written, role: "empty", subject: width });
  }
}
