import type { Call, Expression } from "../../../../grammar/tree";
import type { Graph } from "../../expression/graph";
import { operandsOf, type NodeId } from "../../expression/node";
import { COST } from "./budget";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { checkIndexCount, countIndices } from "./intervals";

/** 1 where a smaller value is better, -1 where a larger one is, and 0 where neither always is. */
export type Polarity = -1 | 0 | 1;

export type Signed = readonly [node: NodeId, polarity: Polarity];

/** A node's operands, each with the polarity that it inherits. */
export function signedOperands(graph: Graph, [id, polarity]: Signed): Signed[] {
  const node = graph.nodes[id];
  const times = (factor: number | undefined) => (Math.sign(polarity * (factor ?? 0)) || 0) as Polarity;
  if (node.kind === "supremum") return [[node.body, polarity]];
  if (node.kind !== "binary" || node.operator === "^") return operandsOf(node).map((operand) => [operand, 0]);
  const { operator, left, right } = node;
  const isProduct = operator === "*" || operator === "/";
  const rightFactor =
    operator === "*" ? graph.valueOf(left) : operator === "/" ? 0 : operator === "-" ? -1 : 1;
  return [
    [left, isProduct ? times(graph.valueOf(right)) : polarity],
    [right, times(rightFactor)],
  ];
}

const REASONS = {
  equality: "cannot stand in `==`, since one side of an equation is never simply better small or large",
  middle: "cannot stand between two comparisons, where it would have to be both small and large",
  plot: "cannot be plotted; plot what is inside it, or `show` its value",
  buried:
    "may only be added, weighted by constants, or put inside `max` and `min`; move the other operations inside it",
};

/** A place in which no extremum may stand. */
type Use = "equality" | "middle" | "plot";

/** Checks that each `max` over an interval stands where a smaller value is better, and each `min` the other way. */
export function checkExtrema(
  context: ExpansionContext,
  root: Signed,
  written: Expression,
  indices: number,
  use?: Use,
): void {
  const { graph } = context.arithmetic;
  if (!graph.hasSupremum(root[0])) return;
  const seen = new Set<string>();
  const pending = [{ signed: root, indices }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [id, polarity] = next.signed;
    const key = `${id} ${polarity} ${next.indices}`;
    if (!graph.hasSupremum(id) || seen.has(key)) continue;
    seen.add(key);
    context.budget.spend(COST.member);
    const node = graph.nodes[id];
    if (node.kind === "supremum" && polarity !== 1) misplaced(context, next.signed, written, use);
    const inner = next.indices + (node.kind === "supremum" ? countIndices(node.set.axes) : 0);
    checkIndexCount(inner, written);
    for (const signed of signedOperands(graph, next.signed)) pending.push({ signed, indices: inner });
  }
}

const PLACES = {
  max: "a smaller value is better: in a minimised objective, or on the small side of `<=`",
  min: "a larger value is better: in a maximised objective, or on the large side of `<=`",
};

function misplaced(context: ExpansionContext, [id, polarity]: Signed, written: Expression, use?: Use): never {
  const call = context.arithmetic.origins.get(id) as Call;
  const name = call.name.text === "min" ? "min" : "max";
  const isHere = call.start >= written.start && call.end <= written.end;
  const line = context.source.lineOf(call.start);
  const subject = isHere
    ? `A \`${name}\` over an interval`
    : `The \`${name}\` over an interval on line ${line}`;
  const reversed = `may stand only where ${PLACES[name]}. Here it would ask for some point rather than every point; to mean that, make the point a variable`;
  const reason = use ? REASONS[use] : polarity === 0 ? REASONS.buried : reversed;
  return fail("misplaced-extremum", isHere ? call : written, `${subject} ${reason}.`);
}
