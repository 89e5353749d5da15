import { resolveOptions } from "../model/options";
import type { Result } from "../model/result";
import { resultOfUnread } from "../solver";
import type { SolveOptions } from "./types";

/** A large model takes seconds to write out, and the time limit and Cancel hold for those too. */
export class ReadingClock {
  private readonly began = performance.now();
  private stop?: "limit" | "cancelled";

  constructor(private readonly options: SolveOptions) {}

  get elapsed(): number {
    return (performance.now() - this.began) / 1000;
  }

  /** The result of the solve, if it has ended here. */
  get result(): Result | undefined {
    return this.stop && resultOfUnread(resolveOptions(this.options), this.stop);
  }

  /** A time limit in the model's own text is not known yet. */
  readonly shouldStop = (): boolean => {
    const { isCancelled, timeout = Infinity } = this.options;
    this.stop = isCancelled?.() ? "cancelled" : this.elapsed > timeout ? "limit" : undefined;
    return this.stop !== undefined;
  };
}
