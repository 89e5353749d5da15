/** Thrown through the search for a bound when it has to stop. */
export class Exhaustion extends Error {}

// In multiplications. Work is counted rather than timed, so that verdicts are reproducible.
const LEAST_ALLOWED = 3e8;
const ALLOWED_PER_CUBE = 8;
const BETWEEN_POLLS = 1e6;

/** What the search for a bound may still spend: about a second, or a few factorisations of a large model. */
export class Effort {
  private left: number;
  private nextPoll = Infinity;

  constructor(
    size: number,
    private readonly shouldStop: () => boolean,
  ) {
    this.left = LEAST_ALLOWED + ALLOWED_PER_CUBE * size ** 3;
  }

  spend(work: number): void {
    if ((this.left -= work) > this.nextPoll && this.left > 0) return;
    if (this.left <= 0 || this.shouldStop()) throw new Exhaustion();
    this.nextPoll = this.left - BETWEEN_POLLS;
  }
}
