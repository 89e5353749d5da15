// Counts the work of an operation, and asks the host now and then whether to go on.

import { checkpoint, countEvaluations, isStopping } from "./host";

// About a tenth of a millisecond, in multiplications.
const WORK_PER_CHECKPOINT: f64 = 2e5;
const CONDITIONS_PER_CHECKPOINT = 2000;
// What an evaluation costs beyond its instructions.
const OVERHEAD: f64 = 50;

let objectives: f64 = 0;
let constraints: f64 = 0;
let work: f64 = 0;

/** At the start of a solve, so that its checkpoints do not depend on the solve before. */
export function resetMeter(): void {
  objectives = constraints = work = 0;
}

export function countObjective(): void {
  objectives++;
}

/** Evaluations of one condition at one point, each of which takes about so many instructions. */
export function countConstraints(evaluations: f64, instructions: f64): void {
  constraints += evaluations;
  spend(evaluations * (instructions + OVERHEAD));
}

export function spend(multiplications: f64): void {
  work += multiplications;
  if (work < WORK_PER_CHECKPOINT) return;
  work = 0;
  reportCounts();
  checkpoint();
}

/** In a loop over the conditions of a problem, for work that a stopped solve needs unless there are thousands. */
export function pollAt(condition: i32): void {
  if (condition % CONDITIONS_PER_CHECKPOINT === CONDITIONS_PER_CHECKPOINT - 1) checkpoint();
}

/** For work that a stopped solve can do without: it is skipped, and the operation goes on. */
export function canAfford(multiplications: f64): bool {
  return multiplications < WORK_PER_CHECKPOINT || !isStopping();
}

/** The counts belong to the solve under way, so they are handed over before the host can end it. */
export function reportCounts(): void {
  countEvaluations(objectives, constraints);
  objectives = constraints = 0;
}
