import type { Graph } from "../../expression/graph";
import type { IndexSet, NodeId } from "../../expression/node";
import type { Constraint, Plot, Written } from "../../model/model";
import type { IndexValues } from "../../model/result";
import { formatPoint } from "../numbers";
import type { Mark } from "./chart";
import { insideAbs, lift, liftText, outerSuprema, termsOf, type Term } from "./suprema";

/** Expressions over one index set, free of suprema and ready to be sampled at any x. */
export interface Scene {
  label: string;
  set: IndexSet;
  traces: Trace[];
  /** A constraint's least room between neighbouring sides. */
  slack?: NodeId;
  /** Which extreme of the first trace counts, in a `max(... for ...)` or `min(... for ...)`. */
  extreme?: Term["extreme"];
  /** Whether the first trace is what stood inside an `abs`, so that its limits hold with either sign. */
  signed?: boolean;
}

export interface Trace extends Written {
  style: "curve" | "limit";
}

/** A point of a result that is always sampled, and marked unless it has no kind. */
export interface Landmark {
  kind?: Mark["kind"];
  at: IndexValues;
  multiplier?: number;
}

export function termScenes(graph: Graph, expression: Written, set: IndexSet): Scene[] {
  return termsOf(graph, expression, set).map(({ body, set, extreme }) => {
    const inner = extreme === "max" ? insideAbs(graph, body) : undefined;
    const trace: Trace = { ...(inner ?? body), style: "curve" };
    return { label: body.text, set, traces: [trace], extreme, signed: inner !== undefined };
  });
}

/** Several suprema have no common index to be drawn over, so each then gets a scene of its own. */
export function constraintScenes(graph: Graph, constraint: Constraint): Scene[] {
  const roots = constraint.sides.map(({ node }) => node);
  const label = formatPoint(constraint.member);
  if (outerSuprema(graph, roots).length > 1) {
    const scenes = constraint.sides.flatMap((side) => termScenes(graph, side, constraint.set));
    return scenes.map((scene) => ({ ...scene, label: label ? `${label}: ${scene.label}` : scene.label }));
  }
  const { nodes, set } = lift(graph, roots, constraint.set);
  const sides = constraint.sides.map(({ node, text }, i) => ({
    node: nodes[i],
    text: node === nodes[i] ? text : liftText(text),
  }));
  const slack = slackOf(graph, nodes, constraint.relations);
  return [{ label, set, slack, ...(bandOf(graph, sides, constraint) ?? { traces: tracesOf(graph, sides) }) }];
}

/** The horizontal coordinate of curves in the plane is the first trace. */
export function plotScene(graph: Graph, { against, member, set, ...plot }: Plot): Scene {
  const curves = against ? [against, ...plot.curves] : plot.curves;
  const roots = curves.map(({ node }) => node);
  const lifted = lift(graph, roots, set);
  const traces = curves.map(({ text }, i): Trace => ({ node: lifted.nodes[i], text, style: "curve" }));
  return { label: formatPoint(member), set: lifted.set, traces };
}

function slackOf(graph: Graph, sides: NodeId[], relations: Constraint["relations"]): NodeId {
  const slacks = relations.map((relation, i) => {
    const [small, large] = relation === ">=" ? [sides[i + 1], sides[i]] : [sides[i], sides[i + 1]];
    const gap = graph.binary("-", large, small);
    return relation === "==" ? graph.negate(graph.call("abs", gap)) : gap;
  });
  return slacks.reduce((least, slack) => graph.binary("min", least, slack));
}

/** `abs(e) <= b` reads best as e between −b and b. */
function bandOf(
  graph: Graph,
  sides: Written[],
  { relations }: Constraint,
): Pick<Scene, "traces" | "signed"> | undefined {
  if (relations.length !== 1) return undefined;
  const [small, large] = relations[0] === ">=" ? sides.toReversed() : sides;
  const inner = insideAbs(graph, small);
  if (!inner || !graph.hasIndex(inner.node)) return undefined;
  const text = /[-+]/.test(large.text.replace(/\de-/g, "")) ? `±(${large.text})` : `±${large.text}`;
  const traces: Trace[] = [
    { ...inner, style: "curve" },
    { node: large.node, text, style: "limit" },
  ];
  return { traces, signed: true };
}

/** The side that moves with both the index and the variables comes first; the others are its limits. */
function tracesOf(graph: Graph, sides: Written[]): Trace[] {
  const rank = ({ node }: Written, i: number) =>
    (graph.hasIndex(node) ? 4 : 0) +
    (graph.degree(node) > 0 ? 2 : 0) +
    (i > 0 && i < sides.length - 1 ? 1 : 0);
  const ranks = sides.map(rank);
  const main = ranks.indexOf(Math.max(...ranks));
  const limits = sides.filter((_, i) => i !== main).map((side): Trace => ({ ...side, style: "limit" }));
  return [{ ...sides[main], style: "curve" }, ...limits];
}
