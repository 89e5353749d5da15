import type { Graph } from "../../expression/graph";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import type { Requirement } from "../problem";
import { Refusal } from "../refusal";
import type { Draft } from "./assemble";
import { convexKinks, MOST_PIECES, type Kink } from "./kinks";
import { smoothCuts } from "./smooth-cuts";

// Each takes a few kilobytes.
const MOST_UNKNOWNS = 1_500_000;
const MOST_CONDITIONS = 2_000_000;
// The rewriting recurses, and this stays well within the stack.
const DEEPEST_KINKS = 1000;

/** Rewrites `abs`, `max` and `min`, wherever a smaller value is better, as smooth conditions. */
export function withEpigraphs(draft: Draft): Draft {
  const rewriter = new Rewriter(draft);
  const objective = rewriter.smoothObjective(draft.objective);
  for (const requirement of draft.requirements) {
    if (requirement.equalitySide === 0) rewriter.require(requirement);
    else rewriter.requirements.push(requirement);
  }
  return { ...draft, size: rewriter.size, objective, requirements: rewriter.requirements };
}

class Rewriter {
  readonly graph: Graph;
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly requirements: Requirement[] = [];
  size: number;
  private depth = 0;
  /** A kink that several places share gets one variable. */
  private readonly standIns = new Map<NodeId, NodeId>();

  constructor(draft: Draft) {
    ({ graph: this.graph, size: this.size, lower: this.lower, upper: this.upper } = draft);
  }

  smoothObjective(node: NodeId): NodeId {
    return this.withStandIns(node, convexKinks(this, node, NO_INDICES), null);
  }

  /** `copies` counts the conditions that the same written one has been split into so far. */
  require(requirement: Requirement, copies = 1): void {
    if (++this.depth > DEEPEST_KINKS || this.requirements.length > MOST_CONDITIONS)
      throw tooManyKinks(requirement.position);
    const kinks = convexKinks(this, requirement.node, requirement.set);
    if (kinks.length === 0) this.requirements.push(requirement);
    else this.rewrite(requirement, kinks, copies);
    this.depth--;
  }

  private rewrite(requirement: Requirement, kinks: Kink[], copies: number): void {
    const { node, set, position, equalitySide, epigraph } = requirement;
    const affords = (some: Kink[]) =>
      (copies === 1 && kinks.length === 1) ||
      some.reduce((count, { pieces }) => count * pieces.length, copies) <= MOST_PIECES;
    // A lone kink is split without a new variable, unless that would multiply two index sets.
    const first = kinks[0];
    const isSplit =
      kinks.length === 1 &&
      !first.isGuarded &&
      affords(kinks) &&
      first.set.axes.length * set.axes.length === 0;
    const free = isSplit ? [] : kinks.filter((kink) => !this.runsOver(kink.node, set));
    const splittable = kinks.filter(({ isGuarded }) => !isGuarded);
    const kink =
      kinks.find(({ node }) => this.graph.hasSupremum(node)) ??
      (affords(splittable) ? splittable[0] : undefined);

    if (free.length > 0)
      this.require(
        { node: this.withStandIns(node, free, position), set, position, equalitySide, epigraph },
        copies,
      );
    else if (!kink) this.requirements.push(requirement);
    else {
      for (const piece of kink.pieces) {
        const smoother = this.graph.substitute(node, new Map().set(kink.node, piece));
        this.require(
          { node: smoother, set: this.product(set, kink.set), position, equalitySide, epigraph },
          copies * Math.min(2, kink.pieces.length),
        );
      }
    }
  }

  private withStandIns(node: NodeId, kinks: Kink[], position: number | null): NodeId {
    if (kinks.length === 0) return node;
    if (this.size + kinks.length > MOST_UNKNOWNS) throw tooManyKinks(position);
    const replacements = new Map<NodeId, NodeId>();
    for (const kink of kinks) replacements.set(kink.node, this.standIn(kink, position));
    return this.graph.substitute(node, replacements);
  }

  /** A new variable that is at least each of the kink's pieces; for a minimum, minus one that is at least minus each. */
  private standIn({ node, sign, pieces, set }: Kink, position: number | null): NodeId {
    const { graph } = this;
    const known = this.standIns.get(node);
    if (known !== undefined) return known;
    const epigraph = this.size++;
    const variable = graph.variable(epigraph);
    for (const piece of pieces) {
      const excess = graph.binary("-", sign > 0 ? piece : graph.negate(piece), variable);
      this.require({ node: excess, set: smoothCuts(this, set), position, equalitySide: 0, epigraph });
    }
    const standIn = sign > 0 ? variable : graph.negate(variable);
    this.standIns.set(node, standIn);
    return standIn;
  }

  private product(outer: IndexSet, inner: IndexSet): IndexSet {
    if (inner.axes.length === 0) return outer;
    return smoothCuts(this, { axes: [...outer.axes, ...inner.axes], cuts: [...outer.cuts, ...inner.cuts] });
  }

  /** Whether one of the set's indices occurs below the node, or in the cuts of a supremum there. */
  private runsOver(root: NodeId, { axes }: IndexSet): boolean {
    const { graph } = this;
    if (axes.length === 0) return false;
    return graph.reach([root]).some((id) => {
      const node = graph.nodes[id];
      if (node.kind === "supremum")
        return node.set.cuts.some((cut) => this.runsOver(cut, { axes, cuts: [] }));
      return node.kind === "index" && axes.some((axis) => axis.id === node.id);
    });
  }
}

function tooManyKinks(position: number | null): Refusal {
  const limits = `${MOST_UNKNOWNS} variables, ${MOST_CONDITIONS} constraints or ${DEEPEST_KINKS} levels`;
  const message = `Rewriting each abs, min and max here as constraints takes more than ${limits}; use fewer of them, or squares instead.`;
  return new Refusal("too-many-kinks", message, { position });
}
