// The problem on one box of its variables.

import { copyOf } from "../../expression/buffers";
import type { Bounds } from "../../proof/global";
import { Context } from "../context";
import { Interruption, Run } from "../run";
import type { Separation } from "../separation";
import { runFramework } from "../strategy/attempt";
import { clamp } from "../vectors";

/** Unlike the run's own checkpoint, this still throws once a stopped local solve has been wound up. */
export function checkpoint({ interruption }: Run): void {
  if (interruption) throw new Interruption(interruption);
}

/** It starts at the point. The variables that a rewriting added keep their own bounds. */
export function restricted(
  { problem, search }: Context,
  point: ArrayLike<number>,
  box: Bounds,
  run: Run,
): Context {
  const [lower, upper, typical] = [problem.lower, problem.upper, problem.typical].map((each) => copyOf(each));
  for (let i = 0; i < problem.modelSize; i++) [lower[i], upper[i]] = [box.lower[i], box.upper[i]];
  const start = lower.map((low, i) => clamp(point[i] ?? 0, low, upper[i]));
  const context = new Context({ ...problem, lower, upper, start, typical }, run);
  context.search.adoptHints(search);
  return context;
}

/** Where one run of the framework ends, without remedies, proof or rows. */
export function descend(whole: Context, point: ArrayLike<number>, box: Bounds): Separation {
  const { run } = whole;
  const quiet = new Run(run.options, run.naming, { isCancelled: () => run.interruption !== undefined });
  const context = restricted(whole, point, box, quiet);
  return runFramework(context, context.problem.start).separation;
}
