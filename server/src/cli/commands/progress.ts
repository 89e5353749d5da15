import type { BoundStep, IterationRow } from "../../model/result";
import { progressText } from "../../report/terminal";
import type { Context } from "../context";

/** Keeps the terminal's line of progress up to date during a solve. */
export function progressHooks({ progress, isCancelled }: Context) {
  const show = (step: IterationRow | BoundStep) => progress(progressText(step));
  return { onRow: show, onBound: show, onProgress: progress, isCancelled };
}
