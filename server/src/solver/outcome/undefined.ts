// What to say of a term that has no value, and what would help.

import { limitOf } from "../../calculus";
import { BUILTINS } from "../../expression/builtins";
import { operandsOf, type NodeId } from "../../expression/node";
import { evaluateOver } from "../../wasm/evaluate";
import type { Context } from "../context";
import { isFaultOfIndex, type Singularity } from "../search";
import { shortIndex } from "./naming";

export interface Diagnosis {
  /** Such as `is undefined at t = 0`. */
  readonly fault: string;
  readonly advice: string;
}

/** Where an interval has to lose an end, it loses this share. */
const INSET = 1e-6;
/** A limit is spelt out if it has no more terms than this. */
const MOST_TERMS = 4;
/** The functions that pass the range of doubles, upwards or downwards, at an ordinary argument. */
const STEEP = /^(exp|expm1|sinh|cosh|gamma|erfc|besseli)\b/;

export function diagnose(context: Context, singularity: Singularity, x: Float64Array): Diagnosis {
  const { problem, run } = context;
  const { graph } = problem;
  const { condition, node, at } = singularity;
  const term = graph.nodes[node];
  const where = run.naming.pointPhrase(condition, at);
  const valueOf = (id: NodeId) =>
    evaluateOver(graph, [id], condition?.set.axes ?? [], x, Float64Array.from(at))[0][0];
  const isSteep = (id: NodeId, value: number) => {
    const each = graph.nodes[id];
    const hasOrdinaryArgument = each.kind === "call" && Math.abs(valueOf(each.argument)) > 1;
    return (
      hasOrdinaryArgument &&
      STEEP.test(each.name) &&
      Math.abs(valueOf(id)) === value &&
      !(each.name === "gamma" && valueOf(each.argument) < 0)
    );
  };
  const isOfIndex = isFaultOfIndex(problem, singularity);
  const overflows = isSteep(node, Infinity);
  if (overflows || operandsOf(term).some((operand) => isSteep(operand, 0))) {
    return {
      fault: overflows ? `overflows${where}` : `is undefined${where}, where a term of it underflows to 0`,
      advice: isOfIndex
        ? "keep the index short of that point, or give a form for large values with if"
        : "give a start at which it is smaller, and bounds that keep it so",
    };
  }
  const need = term.kind === "call" && BUILTINS[term.name].needs;
  const reason = need
    ? ` (${term.name} needs ${need})`
    : term.kind === "interp"
      ? " (interp does not extrapolate)"
      : "";
  const fault = `is undefined${where}${reason}`;
  if (!isOfIndex)
    return {
      fault,
      advice: "give a start at which it is defined, and bounds or constraints that keep it so",
    };
  if (term.kind !== "binary" || term.operator !== "/")
    return { fault, advice: "leave that point out of the index set, or guard the term with if" };
  const filling = fillingOf(context, singularity);
  if (filling) return { fault, advice: `it is 0/0 there, so ${filling}` };
  const remedies = [shorteningOf(singularity), "multiply the denominator out"].filter(Boolean);
  return { fault, advice: `no start can help, so ${remedies.join(", or ")}` };
}

/** For a quotient that has a limit along one axis, whatever the variables. */
function fillingOf(
  { problem: { graph }, run: { naming } }: Context,
  { condition, node, at }: Singularity,
): string | undefined {
  const axes = condition?.set.axes ?? [];
  for (const [k, { id, name }] of axes.entries()) {
    const point = Number(shortIndex(at[k]));
    const limit =
      limitOf(graph, node, graph.index(id), point) ?? limitOf(graph, node, graph.index(id), at[k]);
    if (limit === undefined) continue;
    const text = naming.model.originOf(node)?.text ?? "";
    const value = spelt(limit) ?? "...";
    // Inside a `let`, the text has the name of an argument in place of the index.
    const isNamed = text.split(/[^\p{L}\p{N}_]+/u).includes(name);
    return isNamed
      ? `give its limit, as in if(${name} == ${point}, ${value}, ${text})`
      : `give its limit${value === "..." ? "" : `, ${value},`} with if`;
  }
  return undefined;

  function spelt(limit: NodeId): string | undefined {
    if (graph.hasIndex(limit) || graph.degree(limit) > 1) return undefined;
    const { start } = naming.model;
    const valueAt = (unit: number) =>
      evaluateOver(
        graph,
        [limit],
        [],
        start.map((_, i) => Number(i === unit)),
        new Float64Array(),
      )[0][0];
    const constant = valueAt(-1);
    const variables = graph.reach([limit]).flatMap((id) => {
      const leaf = graph.nodes[id];
      return leaf.kind === "variable" ? [leaf.id] : [];
    });
    if (variables.length > MOST_TERMS) return undefined;
    const terms = variables.map((i) =>
      `${valueAt(i) - constant}*${naming.variable(i).name}`.replace(/^(-?)1\*/, "$1"),
    );
    return [...terms, ...(constant !== 0 || terms.length === 0 ? [constant] : [])]
      .join(" + ")
      .replaceAll("+ -", "- ");
  }
}

function shorteningOf({ condition, at }: Singularity): string | undefined {
  const axes = condition?.set.axes ?? [];
  const k = axes.findIndex(({ low, high }, k) => at[k] === low || at[k] === high);
  if (k < 0) return undefined;
  const { name, low, high } = axes[k];
  const inside = at[k] + (at[k] === low ? INSET : -INSET) * (high - low < Infinity ? high - low : 1);
  return `${at[k] === low ? "begin" : "end"} the interval at ${name} = ${Number(inside.toPrecision(12))}`;
}
