// A problem as server/kernel/problem/problem.ts reads it.

import { HORIZON, Kind, MOST_LATTICE_INDICES, NONE, Op } from "../../../kernel/codes";
import { NUMBERED_BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { mayHavePole } from "../singularity";
import { compileTape, type Instruction } from "../../expression/tape";
import { Writer } from "../../wasm/message";
import { creasesOf } from "../problem/creases";
import type { Block, Condition, Problem } from "../problem/problem";

const KINDS = { linear: Kind.Linear, quadratic: Kind.Quadratic, nonlinear: Kind.Nonlinear };

export function codeOf(problem: Problem, tolerance: number): Float64Array {
  const { graph, size, objective, f, stages } = problem;
  const code = new Writer(512);
  code.number(size).number(problem.modelSize).number(KINDS[problem.kind]).flag(problem.isMinimax);
  code
    .flag(graph.degree(objective) > 1)
    .number(tolerance)
    .number(largestMentioned(problem));
  code
    .vector(problem.lower)
    .vector(problem.upper)
    .vector(problem.start)
    .vector(problem.typical)
    .vector(problem.curved);
  code.counted(f.code).number(f.outputs[0]).number(problem.conditions.length);
  for (const { epigraph, blocks } of stages) {
    code.number(epigraph ?? NONE).number(blocks.length);
    for (const block of blocks) writeBlock(code, graph, block);
  }
  return code.finish();
}

function writeBlock(code: Writer, graph: Graph, block: Block): void {
  const { set, tape, conditions } = block;
  code.number(set.axes.length);
  for (const { low } of set.axes) code.number(low);
  for (const { high } of set.axes) code.number(high);
  code.number(set.cuts.length);
  for (const cut of set.cuts) writeExpression(code, graph, cut, set.axes);
  code.counted(tape.code).number(block.variableCount).number(conditions.length);
  for (let k = 0; k < conditions.length; k++)
    writeCondition(code.number(tape.outputs[k]), graph, conditions[k], block);
}

function writeCondition(code: Writer, graph: Graph, condition: Condition, block: Block): void {
  const { id, position, isLinear, equalitySide, tape, output, set } = condition;
  code
    .number(id)
    .flag(position === null)
    .flag(isLinear)
    .flag(equalitySide !== 0);
  code
    .flag(mayHavePole(tape))
    .number(tape.variables.length)
    .flag(tape === block.tape);
  if (tape !== block.tape) code.counted(tape.code);
  const creases = creasesOf(graph, condition);
  code.number(output).number(creases.length);
  for (const crease of creases) writeExpression(code, graph, crease, set.axes).flag(graph.degree(crease) > 0);
}

function writeExpression(code: Writer, graph: Graph, node: NodeId, axes: readonly Axis[]): Writer {
  const tape = compileTape(graph, [node], axes);
  return code.counted(tape.code).number(tape.outputs[0]);
}

/** Among the constants, their reciprocals and the start. */
function largestMentioned({ graph, start }: Problem): number {
  const { largestConstant, smallestConstant } = graph;
  let largest = Math.max(1, largestConstant, Math.min(1 / smallestConstant, HORIZON));
  for (let i = 0; i < start.length; i++) largest = Math.max(largest, Math.abs(start[i]));
  return largest;
}

/** What the first samples of each block must heed, as server/kernel/search/coordinates.ts reads it. */
export function landmarksOf({ blocks }: Problem): Float64Array {
  const landmarks = new Writer();
  for (const { tape } of blocks) {
    if (tape.dimension > MOST_LATTICE_INDICES) continue;
    const { instructions, firstIndexOnly, firstMixed, dimension, tables } = tape;
    const knots: number[][] = [];
    let branches = false;
    while (knots.length < dimension) knots.push([]);
    for (let slot = firstIndexOnly; slot < firstMixed; slot++) {
      const { op, a, variant } = instructions[slot];
      branches ||= hasBranchPoint(instructions[slot]);
      if (op !== Op.Interp || instructions[a].op !== Op.Index) continue;
      for (const knot of tables[variant].xs) knots[instructions[a].a].push(knot);
    }
    landmarks.flag(branches);
    for (const along of knots) landmarks.counted(along);
  }
  return landmarks.finish();
}

function hasBranchPoint({ op, variant, constant }: Instruction): boolean {
  if (op === Op.Call) return NUMBERED_BUILTINS[variant].domain !== undefined;
  return op === Op.FixedPower && !Number.isInteger(constant);
}
