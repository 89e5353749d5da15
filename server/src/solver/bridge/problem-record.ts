import { Kind, NONE, Op } from "../../../kernel/codes";
import { vectorOf } from "../../expression/buffers";
import { NUMBERED_BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import { compileTape, type Instruction } from "../../expression/tape";
import { rangeOver } from "../../proof/arithmetic";
import { magnitude } from "../../proof/arithmetic/interval";
import type { BlockRecord, ExpressionRecord, Landmarks, ProblemRecord } from "../../wasm/records";
import { switchingFunctionsOf } from "../switching";
import type { Block, Condition, Problem } from "../problem";
import { mayHavePole } from "../singularity";

const KINDS = { linear: Kind.Linear, quadratic: Kind.Quadratic, nonlinear: Kind.Nonlinear };

/** The search expects a turn of a function for each variable. It refines its samples where it meets more. */
const MOST_TURNS_IF_WIDE = 128;

const NO_LANDMARKS: Landmarks = { hasBranchPoint: false, knots: [] };

export function recordOf(problem: Problem, tolerance: number): ProblemRecord {
  const { graph, modelSize, isMinimax, floor, lower, upper, curved, f } = problem;
  return {
    modelSize,
    conditionCount: problem.conditions.length,
    kind: KINDS[problem.kind],
    isMinimax,
    hasCurvedObjective: graph.degree(problem.objective) > 1,
    tolerance,
    floor,
    lower,
    upper,
    curved,
    f: { tape: f.code, output: f.outputs[0] },
    stages: problem.stages.map(({ epigraph = NONE, blocks }) => ({
      epigraph,
      blocks: blocks.map((block) => blockRecord(problem, block)),
    })),
  };
}

function blockRecord(
  { graph, isWide }: Problem,
  { set, tape, variableCount, conditions }: Block,
): BlockRecord {
  graph.spend(tape.code.length);
  const compiled = (node: NodeId): ExpressionRecord => {
    const { code, outputs } = compileTape(graph, [node], set.axes);
    return { tape: code, output: outputs[0] };
  };
  return {
    lows: vectorOf(set.axes.map(({ low }) => low)),
    highs: vectorOf(set.axes.map(({ high }) => high)),
    cuts: set.cuts.map(compiled),
    tape: tape.code,
    variableCount: isWide ? Math.min(variableCount, MOST_TURNS_IF_WIDE) : variableCount,
    conditions: conditions.map((condition, k) => ({
      id: condition.id,
      output: tape.outputs[k],
      own: condition.tape === tape ? undefined : { tape: condition.tape.code, output: condition.output },
      isObjective: condition.position === null,
      isLinear: condition.isLinear,
      isEquality: condition.equalitySide !== 0,
      mayHavePole: set.axes.length > 0 && mayHavePole(condition.tape),
      fixedSize: fixedSizeOf(graph, condition),
      variableCount: condition.tape.variables.length,
      kinks: switchingFunctionsOf(graph, condition).map((node) => ({
        switchingFunction: compiled(node),
        movesWithX: graph.degree(node) > 0,
      })),
    })),
  };
}

/** Looks only at the outermost sums, as in a − b and a − b − 0, where a limit is written. */
export function fixedSizeOf(graph: Graph, { node, set, isLinear }: Condition): number {
  if (isLinear) return 0;
  const sizeOf = (id: NodeId, depth: number): number => {
    if (graph.degree(id) === 0) return magnitude(rangeOver(graph, id, set.axes));
    const term = graph.nodes[id];
    if (term.kind !== "binary" || depth === 0) return 0;
    const factor = term.operator === "*" ? graph.valueOf(term.left) : undefined;
    if (factor !== undefined) return Math.abs(factor) * sizeOf(term.right, depth - 1);
    const isSum = term.operator === "+" || term.operator === "-";
    return isSum ? Math.max(sizeOf(term.left, depth - 1), sizeOf(term.right, depth - 1)) : 0;
  };
  return sizeOf(node, 4);
}

export function landmarksOf({ tape }: Block): Landmarks {
  if (tape.dimension === 0) return NO_LANDMARKS;
  const { instructions, firstIndexOnly, firstMixed, dimension, tables } = tape;
  const ofIndices = instructions.slice(firstIndexOnly, firstMixed);
  const knots: number[][] = [];
  while (knots.length < dimension) knots.push([]);
  for (const { op, a, variant } of ofIndices) {
    if (op !== Op.Interp || instructions[a].op !== Op.Index) continue;
    for (const knot of tables[variant].xs) knots[instructions[a].a].push(knot);
  }
  return { hasBranchPoint: ofIndices.some(hasBranchPoint), knots: knots.map((along) => vectorOf(along)) };
}

function hasBranchPoint({ op, variant, constant }: Instruction): boolean {
  if (op === Op.Call) return NUMBERED_BUILTINS[variant].domain !== undefined;
  return op === Op.FixedPower && !Number.isInteger(constant);
}
