import { copyOf, zeros } from "../../expression/buffers";
import type { Graph } from "../../expression/graph";
import { keyOfSet, type NodeId } from "../../expression/node";
import { PackedTape } from "../../expression/packed-tape";
import { compileTape, type Tape } from "../../expression/tape";
import { groupBy } from "../../model/group-by";
import { areConvex } from "../../proof/convexity";
import {
  functionsOf,
  type Block,
  type Condition,
  type Problem,
  type Requirement,
  type Stage,
} from "../problem";
import { CodeLength } from "./code-length";

export interface Draft {
  readonly graph: Graph;
  readonly size: number;
  /** `start` is for the model's variables. Those past the end of the bounds are free. */
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly start: ArrayLike<number>;
  readonly objective: NodeId;
  readonly sign: Problem["sign"];
  readonly floor: Problem["floor"];
  /** The requirements that define an epigraph variable come before any that use it. */
  readonly requirements: readonly Requirement[];
  /** Set where a rewriting knows better than the form of the functions shows. */
  readonly isConvex?: boolean;
  /** Set where it is made from a wide problem. */
  readonly isWide?: boolean;
}

/** With fewer unknowns than this, dense matrices are as fast. */
export const FEWEST_SPARSE = 150;
/** Their memory grows with the square of this. */
export const MOST_DENSE = 5000;
/** Up to here they are as fast on a wide problem, unless it is linear. */
const FEWEST_WIDE_IF_CURVED = 800;

/** Compiles a draft, and works out the structure from which the solver chooses its fast paths. */
export function assemble(draft: Draft): Problem {
  const { graph, size, objective, sign, requirements } = draft;
  const lower = padded(draft.lower, size, -Infinity);
  const upper = padded(draft.upper, size, Infinity);
  const start = padded(draft.start, size, 0);
  // An added variable that has to be positive is a multiplier, in units of a guess at it.
  for (let i = draft.start.length; i < size; i++) if (lower[i] > 0) start[i] = 1;
  const hasDenseRows = size >= FEWEST_SPARSE && isMostlyDense(draft);
  const isWide = hasDenseRows && (draft.isWide || needsFewPoints(draft, lower, upper));
  const isSparse = size >= FEWEST_SPARSE && (size > MOST_DENSE || isWide || !hasDenseRows);
  const stages = groupInStages(graph, requirements, isSparse);
  const blocks: Block[] = [];
  const conditions = new Array<Condition>(requirements.length);
  for (const stage of stages) for (const block of stage.blocks) blocks.push(block);
  for (const block of blocks) for (const condition of block.conditions) conditions[condition.id] = condition;
  const areLinear = conditions.every((condition) => condition.isLinear);
  const isLinear = areLinear && graph.degree(objective) <= 1;
  const looksConvex = isLinear || areConvex(graph, functionsOf({ objective, conditions }), lower, upper);
  return {
    graph,
    size,
    modelSize: draft.start.length,
    lower,
    upper,
    start,
    typical: typicalSizes(start, lower, upper),
    objective,
    f: compileTape(graph, [objective], []),
    sign,
    isMinimax: conditions.some(
      ({ position, set }) => position === null && set.axes.length + (set.origin?.indices.length ?? 0) > 0,
    ),
    conditions,
    blocks,
    stages,
    curved: isLinear
      ? zeros(size)
      : curvedVariables(graph, [objective, ...conditions.map(({ node }) => node)], size),
    kind: isLinear
      ? "linear"
      : areLinear && looksConvex && graph.degree(objective) === 2
        ? "quadratic"
        : "nonlinear",
    isConvex: draft.isConvex ?? looksConvex,
    isSparse,
    isWide,
    floor: draft.floor,
  };
}

/** The problem in the same variables, with other functions. */
export function reassemble(
  problem: Problem,
  objective: NodeId,
  requirements: readonly Requirement[],
): Problem {
  const { graph, size, modelSize, sign, lower, upper, floor, isWide } = problem;
  const start = problem.start.subarray(0, modelSize);
  return assemble({ graph, size, lower, upper, start, objective, sign, floor, requirements, isWide });
}

/** The problem of minimising one more epigraph variable, numbered `problem.size`, from x. */
export function assembleAuxiliary(
  problem: Problem,
  x: Float64Array,
  requirements: readonly Requirement[],
): Problem {
  const { graph, size, modelSize, lower, upper, isWide } = problem;
  const start = x.subarray(0, modelSize);
  return assemble({
    graph,
    size: size + 1,
    lower,
    upper,
    start,
    objective: graph.variable(size),
    sign: 0,
    floor: -Number.MAX_VALUE,
    requirements,
    isWide,
  });
}

export function padded(values: ArrayLike<number>, size: number, filler: number): Float64Array {
  const all = zeros(size);
  for (let i = 0; i < size; i++) all[i] = i < values.length ? values[i] : filler;
  return all;
}

export function typicalSizes(start: Float64Array, lower: Float64Array, upper: Float64Array): Float64Array {
  const sizes = copyOf(start);
  for (let i = 0; i < sizes.length; i++)
    sizes[i] = Math.min(Math.abs(start[i]) || 1, upper[i] - lower[i] || 1);
  return sizes;
}

/** Whether some condition has half of all the unknowns at each of its index points. */
function isMostlyDense(draft: Draft): boolean {
  return draft.requirements.some(({ node, set }) => set.axes.length > 0 && hasHalfOfUnknowns(draft, node));
}

/** Whether the objective and the bounds hold most variables, as in an allocation. In a fit it is the index points that do. */
function needsFewPoints(draft: Draft, lower: Float64Array, upper: Float64Array): boolean {
  const { graph, size, objective, requirements } = draft;
  if (!hasHalfOfUnknowns(draft, objective)) return false;
  if (graph.degree(objective) > 1) return size > FEWEST_WIDE_IF_CURVED;
  const boundedCount = lower.filter((low, i) => low > -Infinity || upper[i] < Infinity).length;
  const areLinear = requirements.every(({ node }) => graph.degree(node) <= 1);
  const isBudget = ({ node, set }: Requirement) => set.axes.length === 0 && hasHalfOfUnknowns(draft, node);
  const isBounded = 2 * boundedCount >= size && (draft.floor > -Infinity || requirements.some(isBudget));
  return isBounded && (areLinear || size > FEWEST_WIDE_IF_CURVED);
}

function hasHalfOfUnknowns({ graph, size }: Draft, root: NodeId): boolean {
  return 2 * graph.reach([root]).filter((id) => graph.nodes[id].kind === "variable").length >= size;
}

/** The most conditions in a block of a large problem. Without an index, only the two sides of something share their work. */
export const LARGEST_BLOCK = 128;
const LARGEST_FINITE_BLOCK = 2;
/** With more, a problem is large even if it has few variables. */
export const MANY_CONDITIONS = 2000;

function groupInStages(graph: Graph, requirements: readonly Requirement[], isSparse: boolean): Stage[] {
  // An epigraph variable is complete at its last requirement, so that is the place of its stage.
  const byEpigraph = new Map<number | undefined, number[]>();
  const others: number[] = [];
  requirements.forEach(({ epigraph }, id) => {
    if (epigraph === undefined) return others.push(id);
    const ids = byEpigraph.get(epigraph) ?? [];
    byEpigraph.delete(epigraph);
    byEpigraph.set(epigraph, ids);
    return ids.push(id);
  });
  if (others.length > 0) byEpigraph.set(undefined, others);
  const stages: Stage[] = [];
  const length = new CodeLength(graph, requirements);
  const isLarge = isSparse || requirements.length > MANY_CONDITIONS;
  let blockCount = 0;
  byEpigraph.forEach((ids, epigraph) => {
    const blocks: Block[] = [];
    for (const group of bySet(requirements, ids)) {
      const isFinite = requirements[group[0]].set.axes.length === 0;
      // The dense solver takes finite conditions whole, to condition them together.
      const most = isFinite
        ? isSparse
          ? LARGEST_FINITE_BLOCK
          : Infinity
        : isLarge
          ? LARGEST_BLOCK
          : Infinity;
      for (let first = 0; first < group.length; first += most) {
        const ids = group.slice(first, first + most);
        blocks.push(length.counted(makeBlock(graph, blockCount++, requirements, ids, isLarge)));
      }
    }
    stages.push({ epigraph, blocks });
  });
  return stages;
}

function bySet(requirements: readonly Requirement[], ids: number[]): number[][] {
  const { set } = requirements[ids[0]];
  if (ids.every((id) => requirements[id].set === set)) return [ids];
  return [...groupBy(ids, (id) => keyOfSet(requirements[id].set)).values()];
}

// Up to this many conditions times instructions, differentiating a block's tape costs less than compiling their own.
const MOST_SHARED_WORK = 400;

function makeBlock(
  graph: Graph,
  id: number,
  requirements: readonly Requirement[],
  ids: number[],
  isLarge: boolean,
): Block {
  const { set } = requirements[ids[0]];
  const kept = (tape: Tape) => (isLarge ? new PackedTape(tape) : tape);
  const compileOwn = (id: number) => kept(compileTape(graph, [requirements[id].node], set.axes));
  // After one long tape, V8 would compile many short ones several times slower.
  const owns = ids.length ** 2 > MOST_SHARED_WORK ? ids.map(compileOwn) : undefined;
  const whole = compileTape(
    graph,
    ids.map((id) => requirements[id].node),
    set.axes,
  );
  const isShared = !owns && (ids.length <= 2 || ids.length * whole.instructions.length <= MOST_SHARED_WORK);
  const shared = kept(whole);
  let variableCount = 0;
  const conditions = ids.map((id, k): Condition => {
    const { node, set, position, equalitySide, epigraph } = requirements[id];
    const tape = isShared ? shared : (owns?.[k] ?? compileOwn(id));
    const output = tape.outputs[isShared ? k : 0];
    variableCount = Math.max(variableCount, tape.variables.length);
    return {
      id,
      node,
      set,
      position,
      equalitySide,
      epigraph,
      tape,
      output,
      isLinear: graph.degree(node) <= 1,
    };
  });
  return { id, set, conditions, tape: shared, variableCount };
}

function curvedVariables(graph: Graph, roots: NodeId[], size: number): Float64Array {
  const bendsVariables = (id: NodeId): boolean => {
    const node = graph.nodes[id];
    if (graph.degree(id) <= 1) return false;
    if (node.kind === "select") return graph.degree(node.gap) > 0;
    if (node.kind !== "binary") return true;
    if (node.operator === "+" || node.operator === "-") return false;
    if (node.operator === "*") return graph.degree(node.left) > 0 && graph.degree(node.right) > 0;
    return node.operator !== "/" || graph.degree(node.right) > 0;
  };
  const bends = graph
    .reach(roots, (id) => graph.degree(id) <= 1 || bendsVariables(id))
    .filter(bendsVariables);
  const curved = zeros(size);
  for (const id of graph.reach(bends, (id) => graph.degree(id) === 0)) {
    const node = graph.nodes[id];
    if (node.kind === "variable") curved[node.id] = 1;
  }
  return curved;
}
