import type { Graph } from "../../expression/graph";
import { NO_INDICES, type IndexSet, type NodeId } from "../../expression/node";
import { rangeOver } from "../arithmetic";

/** `node` ≤ 0 on all of `set`. It holds no supremum. */
export interface Inequality {
  readonly node: NodeId;
  readonly set: IndexSet;
  /** Set where `node` is some body minus this variable, of which a smaller value is always better. */
  readonly epigraph?: number;
}

/** A semi-infinite program whose objective, to be minimised, is its last variable: the level. */
export interface Program {
  readonly graph: Graph;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly isInteger: readonly boolean[];
  /** Those that define an epigraph variable come before any that use it. */
  readonly inequalities: readonly Inequality[];
}

/** A place at which an inequality may be violated. Nothing of it is trusted. */
export interface Hint {
  /** Its place in `Program.inequalities`. */
  readonly inequality: number;
  readonly at: ArrayLike<number>;
  /** The variables for which it was found. */
  readonly x: ArrayLike<number>;
}

/** An interval for each variable. */
export interface Bounds {
  readonly lower: number[];
  readonly upper: number[];
}

/** Moves the objective into one more inequality, the last. */
export function withLevel(program: Program, objective: NodeId): Program {
  const { graph, lower, upper, isInteger, inequalities } = program;
  const epigraph = lower.length;
  const node = graph.binary("-", objective, graph.variable(epigraph));
  return {
    graph,
    lower: [...lower, -Infinity],
    upper: [...upper, Infinity],
    isInteger: [...isInteger, false],
    inequalities: [...inequalities, { node, set: NO_INDICES, epigraph }],
  };
}

/** The program's own bounds. An epigraph variable never needs to be above the largest value of its bodies. */
export function boundsOf({ graph, inequalities, ...program }: Program): Bounds {
  const [lower, upper] = [program.lower.slice(), program.upper.slice()];
  const seen = new Set<number>();
  for (const { node, set, epigraph } of inequalities) {
    if (epigraph === undefined) continue;
    const body = bodyOf(graph, node, epigraph);
    const most = body === undefined ? Infinity : rangeOver(graph, body, set.axes, lower, upper).high;
    upper[epigraph] = seen.has(epigraph) ? Math.max(upper[epigraph], most) : most;
    seen.add(epigraph);
  }
  return { lower, upper };
}

function bodyOf(graph: Graph, id: NodeId, epigraph: number): NodeId | undefined {
  const node = graph.nodes[id];
  const isExcess = node.kind === "binary" && node.operator === "-" && node.right === graph.variable(epigraph);
  return isExcess ? node.left : undefined;
}

/** The least level in a box. */
export function boundOf({ lower }: Bounds): number {
  return lower[lower.length - 1];
}

export function isBounded({ lower, upper }: Bounds, i: number): boolean {
  return upper[i] - lower[i] < Infinity;
}

/** The middle, or where there is none, the number nearest to 0. */
export function centreOf({ lower, upper }: Bounds): number[] {
  return lower.map((low, i) =>
    upper[i] - low < Infinity ? low / 2 + upper[i] / 2 : Math.min(Math.max(0, low), upper[i]),
  );
}

/** Cuts a variable's interval down, to whole ends if it is whole. False if nothing is left. */
export function narrowTo(
  { lower, upper }: Bounds,
  i: number,
  low: number,
  high: number,
  isInteger: boolean,
): boolean {
  if (low > lower[i]) lower[i] = isInteger ? Math.ceil(low) : low;
  if (high < upper[i]) upper[i] = isInteger ? Math.floor(high) : high;
  return lower[i] <= upper[i];
}
