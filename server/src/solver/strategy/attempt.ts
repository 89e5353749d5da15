import { Context } from "../context";
import { discretization } from "../frameworks/discretization";
import { multipleExchange, suitsMultipleExchange } from "../frameworks/multiple-exchange";
import { reduction } from "../frameworks/reduction";
import type { Outcome } from "../frameworks/state";
import type { Problem } from "../problem";
import { Search } from "../search";
import type { Support } from "../separation";
import { Random } from "./random";

/** One local solve from one start, as the remedies see it. */
export interface Attempt {
  /** A remedy replaces it when it measures the sizes again. */
  context: Context;
  /** Whether an optimum has kept its objective with the sizes measured again. */
  isConfirmed?: boolean;
  readonly start: Float64Array;
  readonly random: Random;
  /** A whole local solve of an auxiliary problem. */
  solveAuxiliary(problem: Problem, note: string, hints?: Search): Outcome;
}

export function runFramework(context: Context, start: Float64Array, held?: Support): Outcome {
  const framework = context.run.options.method === "reduction" ? reduction : discretization;
  const isExchanged = suitsMultipleExchange(context.problem, context.run);
  return (isExchanged && multipleExchange(context, start)) || framework(context, start, held);
}

/** Runs the framework again, in rows that say why. */
export function rerun(context: Context, note: string, start: Float64Array, held?: Support): Outcome {
  return context.run.withNote(note, () => runFramework(context, start, held));
}
