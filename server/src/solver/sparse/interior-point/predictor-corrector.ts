// Mehrotra's method for a linear or convex quadratic program. Nocedal and Wright, Algorithms 14.3 and 16.4.

import { addScaled } from "../algebra/lists";
import { Step, type Iterate } from "./iterate";
import type { End, Progress } from "./progress";

// The shares of the way to the boundary that a step may go: the second once the predictor is accurate.
const CAUTIOUS = 0.99;
const BOLD = 0.9999;
const SHIFTS = [0, 1e-10, 1e-7, 1e-4];

export function predictorCorrector(iterate: Iterate, progress: Progress, isWarm: boolean): End {
  const { finite, system, s, y } = iterate;
  const [predicted, step] = [new Step(finite), new Step(finite)];
  if (isWarm) iterate.recentre();
  else startInside(iterate, step);
  for (;;) {
    if (!finite.evaluate(iterate.x)) return "stalled";
    iterate.linearise();
    const end = progress.review();
    if (end) return end;
    if (!SHIFTS.some((shift) => system.factor(shift))) return "stalled";

    const mu = iterate.complementarity;
    iterate.findStep(predicted, 0, { isRough: true });
    const centring = Math.min(1, (complementarityAfter(iterate, predicted) / mu) ** 3) || 0;
    iterate.findStep(step, Math.max(centring * mu, progress.leastMu), { predicted });
    const most = Math.min(BOLD, Math.max(CAUTIOUS, 1 - centring ** (1 / 3)));
    let [primal, dual] = [iterate.longestShare(s, step.s, most), iterate.longestShare(y, step.y, most)];
    if (!finite.functions.isLinear) primal = dual = Math.min(primal, dual);
    iterate.x = iterate.along(primal, step);
    addScaled(s, primal, step.s);
    addScaled(y, dual, step.y);
  }
}

/** Takes the whole of an affine step from s = y = 1, and then shifts all the pairs alike until they are well inside. */
function startInside(iterate: Iterate, step: Step): void {
  const { finite, system } = iterate;
  const { firstInequality, firstLift } = finite;
  const [s, y] = [iterate.s, iterate.y].map((values) => values.subarray(firstInequality, firstLift));
  s.forEach((_, i) => {
    s[i] = Math.max(1, -finite.values[firstInequality + i]);
    y[i] = 1 / s[i];
  });
  iterate.linearise();
  if (!system.factor(SHIFTS[2])) return;
  iterate.findStep(step, 0, { isRough: true });
  iterate.x = iterate.along(1, step);
  addScaled(iterate.s, 1, step.s);
  addScaled(iterate.y, 1, step.y);
  const [primalShift, leastDualShift] = [s, y].map((values) =>
    values.reduce((most, value) => Math.max(most, -1.5 * value), 0.1),
  );
  // Along a chain, a multiplier adds up the pulls on all the variables before it. A start below it would jam, and one far
  // above costs only a step or two.
  const dualShift = leastDualShift * Math.max(1, finite.columnCount / SHORT_CHAIN);
  const mu = primalShift * dualShift;
  for (let i = 0; i < s.length; i++) {
    s[i] += primalShift;
    // A row that is far from binding, such as a bound of 1e20, must not make the mean product huge.
    y[i] = Math.min(y[i] + dualShift, Math.max(y[i], (FAR * mu) / s[i]));
  }
}

const FAR = 100;
const SHORT_CHAIN = 10;

function complementarityAfter(iterate: Iterate, step: Step): number {
  const { s, y, finite } = iterate;
  const [primal, dual] = [iterate.longestShare(s, step.s, 1), iterate.longestShare(y, step.y, 1)];
  let sum = 0;
  for (let i = finite.firstInequality; i < finite.firstLift; i++)
    sum += (s[i] + primal * step.s[i]) * (y[i] + dual * step.y[i]);
  return sum / iterate.inequalityCount;
}
