// The three passes of forward-over-reverse differentiation (Griewank and Walther, Evaluating Derivatives, ch. 5).
// None knows an operation: each works from a sum's terms or from the stored partial derivatives.

import { NONE, Op } from "../codes";
import { Plane, Workspace } from "./batch";
import { timesPair } from "./lanes";
import { Instruction, Tape } from "./tape";

/** The stage of a tape that a sweep leaves out. */
export enum Stage {
  Nothing,
  Uniform,
  IndexOnly,
}

function isIn(stage: Stage, tape: Tape, slot: i32): bool {
  if (slot < tape.firstIndexOnly) return slot === NONE || stage === Stage.Uniform;
  return stage === Stage.IndexOnly && slot < tape.firstMixed;
}

/** Fills the adjoints. Skipped slots receive theirs but pass nothing on. */
export function sweepAdjoints(work: Workspace, skipped: Stage): void {
  const tape = work.tape;
  work.adjoints.clear(tape.length, work.width);
  work.adjoints.at(work.output, work.width).fill(1, work.lanes);
  for (let slot = tape.length - 1; slot >= 0; slot--) {
    if (!isIn(skipped, tape, slot)) passBack(work, slot, work.adjoints, Stage.Nothing);
  }
}

/** Passes on the tangents that have been seeded in a cleared plane. The slots in `still` do not change. */
export function sweepTangents(work: Workspace, still: Stage): void {
  const tape = work.tape;
  const tangents = work.tangents;
  const width = work.width;
  const lanes = work.lanes;
  for (let slot = 0; slot < tape.length; slot++) {
    if (isIn(still, tape, slot)) continue;
    const step = tape.at(slot);
    const out = tangents.at(slot, width);
    if (step.op > Op.Index) {
      out.addProducts(1, work.byA.at(slot, width), tangents.at(step.a, width), lanes);
      if (step.b !== NONE) out.addProducts(1, work.byB.at(slot, width), tangents.at(step.b, width), lanes);
    }
    for (let k = step.firstTerm; k < step.endTerm; k++) {
      const term = tape.term(k);
      if (!isIn(still, tape, term.left))
        out.addProducts(term.weight, tangents.at(term.left, width), work.value(term.right), lanes);
      if (isIn(still, tape, term.right)) continue;
      if (term.left === NONE) out.addMultiples(term.weight, tangents.at(term.right, width), lanes);
      else out.addProducts(term.weight, tangents.at(term.right, width), work.value(term.left), lanes);
    }
  }
}

/** Fills the bends, after the other two sweeps, for all slots but the `unwanted`. */
export function sweepBends(work: Workspace, still: Stage, unwanted: Stage): void {
  const tape = work.tape;
  const bends = work.bends;
  const width = work.width;
  bends.clear(tape.length, width);
  for (let slot = tape.length - 1; slot >= 0; slot--) {
    if (isIn(unwanted, tape, slot)) continue;
    const step = tape.at(slot);
    const adjoint = work.adjoints.at(slot, width);
    passBack(work, slot, bends, unwanted);
    if (step.op > Op.Index) addCurvature(step, work, slot);
    for (let k = step.firstTerm; k < step.endTerm; k++) {
      const term = tape.term(k);
      const left = term.left;
      const right = term.right;
      if (left === NONE) continue;
      if (!isIn(still, tape, left) && !isIn(unwanted, tape, right))
        bends.at(right, width).addProducts(term.weight, adjoint, work.tangents.at(left, width), work.lanes);
      if (!isIn(still, tape, right) && !isIn(unwanted, tape, left))
        bends.at(left, width).addProducts(term.weight, adjoint, work.tangents.at(right, width), work.lanes);
    }
  }
}

/** The chain rule, from one instruction's entry in `flow` to those of its operands. */
function passBack(work: Workspace, slot: i32, flow: Plane, unwanted: Stage): void {
  const tape = work.tape;
  const width = work.width;
  const lanes = work.lanes;
  const step = tape.at(slot);
  const given = flow.at(slot, width);
  if (step.op > Op.Index) {
    flow.at(step.a, width).addProducts(1, given, work.byA.at(slot, width), lanes);
    if (step.b !== NONE) flow.at(step.b, width).addProducts(1, given, work.byB.at(slot, width), lanes);
    return;
  }
  if (step.firstTerm === step.endTerm || given.isZero(lanes)) return;
  for (let k = step.firstTerm; k < step.endTerm; k++) {
    const term = tape.term(k);
    if (!isIn(unwanted, tape, term.left))
      flow.at(term.left, width).addProducts(term.weight, given, work.value(term.right), lanes);
    if (isIn(unwanted, tape, term.right)) continue;
    if (term.left === NONE) flow.at(term.right, width).addMultiples(term.weight, given, lanes);
    else flow.at(term.right, width).addProducts(term.weight, given, work.value(term.left), lanes);
  }
}

function addCurvature(step: Instruction, work: Workspace, slot: i32): void {
  const width = work.width;
  for (let i = 0; i < work.lanes; i += 2) {
    const adjoint = work.adjoints.at(slot, width).pair(i);
    const alongA = work.tangents.at(step.a, width).pair(i);
    const bendA = work.bends.at(step.a, width);
    bendA.addToPair(i, timesPair(adjoint, timesPair(work.byAA.at(slot, width).pair(i), alongA)));
    if (step.b === NONE) continue;
    const alongB = work.tangents.at(step.b, width).pair(i);
    const cross = work.byAB.at(slot, width).pair(i);
    const changeB = f64x2.add(timesPair(cross, alongA), timesPair(work.byBB.at(slot, width).pair(i), alongB));
    bendA.addToPair(i, timesPair(adjoint, timesPair(cross, alongB)));
    work.bends.at(step.b, width).addToPair(i, timesPair(adjoint, changeB));
  }
}
