import type { Call, Expression, Loop, Name } from "../../../../grammar/tree";
import { integrate, substitute } from "../../calculus";
import type { NodeId } from "../../expression/node";
import { LIMITS } from "../limits";
import { withoutGroups } from "../names/check-context";
import type { Definition } from "../names/name-table";
import { shown } from "../wording";
import { circular } from "./complex";
import { guarded, openTestsOfWhere } from "./conditions";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { bindIndices, intervalsOf } from "./intervals";
import { byEntry, described, operandOf } from "./operators";
import { Complex, mapParts, realPartOf, Tensor, type Entry, type Scalar, type Value } from "./values";

/** `p'(t)`, `p''(t)`, ... */
export function primed(context: ExpansionContext, definition: Definition, call: Call): Value {
  const [written] = call.arguments;
  const operand = operandOf(context, written);
  const at = (point: Entry) =>
    derivative(context, call, call.primes, definition.id, point, (near) =>
      context.functions.call(definition, [near]),
    );
  if (!(operand.value instanceof Tensor)) return at(operand.value);
  if (definition.isPointwise) return byEntry(context, [operand], ([point]) => at(point) as Entry);
  return fail(
    "bad-derivative",
    written,
    `A derivative is taken at a single number, but ${described(context, operand)}.`,
  );
}

/** `diff(e, t)` or `diff(e, t, order)`. */
export function diff(context: ExpansionContext, call: Call): Value {
  const [body, by, writtenOrder] = call.arguments;
  const order = writtenOrder ? orderOf(context, writtenOrder) : 1;
  const slot = context.slotOf(withoutGroups(by) as Name);
  const operand = operandOf(context, by);
  const point = operand.value;
  if (point instanceof Tensor)
    return fail(
      "bad-derivative",
      by,
      `A derivative is taken by a single number, but ${described(context, operand)}.`,
    );
  return derivative(context, call, order, slot, point, (near) => {
    context.values[slot] = near;
    try {
      return context.value(body);
    } finally {
      context.values[slot] = point;
    }
  });
}

function orderOf(context: ExpansionContext, written: Expression): number {
  const order = context.integer(written, "The order of a derivative");
  if (order < 0)
    fail("bad-derivative", written, `The order of a derivative is at least 0, not ${shown(order)}.`);
  if (order > LIMITS.order)
    fail("too-large", written, `A derivative has an order of at most ${LIMITS.order}, not ${shown(order)}.`);
  return order;
}

/**
 * Writes the function out at a stand-in for the `point`, differentiates, and puts the point in its place. At a complex
 * point it goes along the real axis, which for an analytic function is the complex derivative.
 */
function derivative(
  context: ExpansionContext,
  call: Call,
  order: number,
  slot: number,
  point: Entry,
  valueAt: (near: Entry) => Value,
): Value {
  const { arithmetic, budget } = context;
  const { graph } = arithmetic;
  const standIn = graph.index(context.functions.standInFor(slot));
  const near = arithmetic.scalarOf(standIn);
  const place = arithmetic.nodeOf(realPartOf(point), call);
  return mapParts(valueAt(point instanceof Complex ? new Complex(near, point.im) : near), (part) => {
    const original = refuseExtremum(context, arithmetic.nodeOf(part, call), call, "A derivative");
    const node = arithmetic.derivative(original, standIn, order, call);
    const atPoint = arithmetic.guard(call, () =>
      substitute(graph, node, replacementsFor(context, node, standIn, place), (steps) => budget.spend(steps)),
    );
    return finite(context, atPoint, call, "the function has no such derivative there");
  });
}

/** The stand-in by its place and, where that is a constant, each sine and cosine by a value that is free of noise. */
function replacementsFor(
  { arithmetic: { graph }, budget }: ExpansionContext,
  root: NodeId,
  standIn: NodeId,
  place: NodeId,
) {
  const bare = new Map([[standIn, place]]);
  const replacements = new Map(bare);
  const nodes = graph.reach([root]);
  budget.spend(nodes.length);
  for (const id of graph.valueOf(place) === undefined ? [] : nodes) {
    const node = graph.nodes[id];
    if (node.kind !== "call" || (node.name !== "sin" && node.name !== "cos") || graph.degree(id) > 0)
      continue;
    const angle = graph.valueOf(substitute(graph, node.argument, bare));
    if (angle !== undefined) replacements.set(id, graph.constant(circular(node.name, angle)));
  }
  return replacements;
}

/** `integral(e for t in [a, b], ... where ...)`. */
export function integral(context: ExpansionContext, call: Call): Value {
  const { arithmetic, budget } = context;
  const { graph } = arithmetic;
  const { binders, conditions } = call.loop as Loop;
  const [body] = call.arguments;
  const endOf = (end: Scalar) =>
    typeof end === "number" ? graph.constant(end) : refuseExtremum(context, end.node, call, "An integral");
  const limits = binders.flatMap((binder) => {
    const { ranges, lows, highs } = intervalsOf(context, binder);
    const ids = lows.map(() => context.functions.freshAxis());
    bindIndices(context, binder, ranges, ids);
    return ids.map((id, i) => ({ index: graph.index(id), low: endOf(lows[i]), high: endOf(highs[i]) }));
  });
  if (limits.length > LIMITS.indices)
    fail(
      "too-many-indices",
      call,
      `An integral runs over at most ${LIMITS.indices} indices, not ${limits.length}.`,
    );
  const tests = openTestsOfWhere(context, conditions);
  if (!tests) return 0;
  return mapParts(tests.length > 0 ? guarded(context, tests, body, 0) : context.value(body), (part) => {
    if (part === 0) return 0;
    const integrand = refuseExtremum(context, arithmetic.nodeOf(part, body), call, "An integral");
    const node = arithmetic.guard(call, () =>
      integrate(graph, integrand, limits, (steps) => budget.spend(steps)),
    );
    return finite(context, node, call, "what it integrates is undefined on part of the interval");
  });
}

function refuseExtremum({ arithmetic }: ExpansionContext, node: NodeId, call: Call, role: string): NodeId {
  if (arithmetic.graph.hasSupremum(node))
    fail("misplaced-extremum", call, `${role} cannot hold a \`max\` or \`min\` over an interval.`);
  return node;
}

/** Constants have been folded on the graph, unchecked. Only in a branch of `if` may one be undefined. */
function finite({ arithmetic, budget }: ExpansionContext, root: NodeId, call: Call, reason: string): Scalar {
  const { graph } = arithmetic;
  const nodes = graph.reach([root], (id) => graph.nodes[id].kind === "select");
  budget.spend(nodes.length);
  if (nodes.some((id) => !Number.isFinite(graph.valueOf(id) ?? 0))) arithmetic.undefinedAt(call, reason);
  return arithmetic.written(root, call);
}
