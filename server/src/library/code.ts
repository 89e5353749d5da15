import { writeCode, type Code } from "../export";
import type { Language } from "../model/exploration";
import type { Result } from "../model/result";
import type { Parametric } from "./parametric";

const WITHOUT_ANSWER: readonly Result["status"][] = ["infeasible", "unbounded", "failed"];

/** Undefined where the result has no point that anyone should use. `file` names the model in the code's heading. */
export function codeOf(
  { model, analysis, input }: Parametric,
  result: Result,
  language: Language,
  file?: string,
): Code | undefined {
  if (WITHOUT_ANSWER.includes(result.status) || result.objective === null) return undefined;
  return writeCode({ model, analysis, input, result, file }, language);
}
