import { Op } from "../../kernel/codes";
import { Algebra } from "../expression/algebra";
import { BUILTINS, NUMBERED_BUILTINS } from "../expression/builtins";
import type { Graph } from "../expression/graph";
import type { NodeId } from "../expression/node";
import type { Instruction, Tape } from "../expression/tape";
import type { Condition } from "./problem";

// Each is evaluated after every failed step of a climb.
const MOST_SWITCHES = 64;

/** The functions along whose zeros a condition has a kink or a jump, as far as its climbs need to know them. */
export function switchingFunctionsOf(graph: Graph, { node, set, isLinear, tape }: Condition): NodeId[] {
  // A climb along one interval closes in on a kink by itself, unless that moves with x.
  const isLine = set.axes.length === 1 && set.cuts.length === 0;
  if (set.axes.length === 0 || (isLine && isLinear) || !isPiecewise(tape)) return [];
  const switches = graph
    .reach([node], (id) => !graph.hasIndex(id))
    .flatMap((id) => switchesOf(graph, id))
    .filter((id) => graph.hasIndex(id));
  return [...new Set(switches)].slice(-MOST_SWITCHES);
}

export function isPiecewise({ instructions }: Tape): boolean {
  return instructions.some(hasPieces);
}

function hasPieces({ op, variant }: Instruction): boolean {
  if (op === Op.Call) return NUMBERED_BUILTINS[variant].kink !== undefined;
  return op === Op.Select || op === Op.Interp || op === Op.Min || op === Op.Max;
}

/** The functions whose signs decide which piece of a node applies. */
export function switchesOf(graph: Graph, id: NodeId): NodeId[] {
  const node = graph.nodes[id];
  if (node.kind === "select") return [node.gap];
  if (node.kind === "call") {
    const { kink } = BUILTINS[node.name];
    return kink ? [kink(new Algebra(graph), node.argument)] : [];
  }
  if (node.kind === "interp" && node.table.xs.length <= MOST_SWITCHES) {
    return node.table.xs.slice(1, -1).map((knot) => graph.binary("-", node.argument, graph.constant(knot)));
  }
  if (node.kind !== "binary" || (node.operator !== "min" && node.operator !== "max")) return [];
  return [graph.binary("-", node.left, node.right)];
}
