import { addressOf, blank, Vector } from "../vectors";
import { Batch, even } from "./batch";
import { computeIndexOnly, computeMixed, computeUniform } from "./forward";
import { Tape } from "./tape";

// A batch of this many numbers stays in the processor's cache.
const BATCH_BUDGET = 1 << 13;
const NARROWEST = 8;
const WIDEST = 512;
/** 48 MB. Past it, a sampler recomputes what it cannot keep. */
export const CACHE_BUDGET = 6_000_000;

/** Evaluates a tape on fixed points for many x, computing only once what depends on the indices alone. */
export class Sampler {
  readonly count: i32;
  private readonly batch: Batch;
  /** The second stage of the first batches. A lone batch needs none, because it is never overwritten. */
  private readonly cache: Vector;
  private readonly stageSize: i32;
  private isFilled: bool = false;

  /** `room` is how many numbers it may keep. Evaluating allocates nothing. */
  constructor(
    tape: Tape,
    private readonly points: Vector,
    room: i32,
  ) {
    const count = (this.count = tape.countOf(points));
    const width = even(max(1, min(min(count, WIDEST), max(NARROWEST, BATCH_BUDGET / tape.length))));
    const size = (this.stageSize = (tape.firstMixed - tape.firstIndexOnly) * width);
    this.batch = new Batch(tape, width);
    this.cache = blank(count > width ? size * min((count + width - 1) / width, room / max(1, size)) : 0);
  }

  /** Writes the values of each of the `outputs` into `target`, from its place in `starts` on. */
  evaluate(x: Vector, outputs: StaticArray<i32>, target: Vector, starts: StaticArray<i32>): void {
    const batch = this.batch;
    computeUniform(batch, x);
    for (let first = 0; first < this.count; first += batch.width) {
      const lanes = min(batch.width, this.count - first);
      this.loadIndexOnly(first, lanes);
      computeMixed(batch, lanes);
      for (let k = 0; k < outputs.length; k++) {
        const values = batch.value(outputs[k]);
        for (let lane = 0, to = starts[k] + first; lane < lanes; lane++) target[to + lane] = values[lane];
      }
    }
    this.isFilled = true;
  }

  /** The values of each of the outputs in turn. */
  table(x: Vector, outputs: StaticArray<i32>): Vector {
    const table = blank(outputs.length * this.count);
    const starts = new StaticArray<i32>(outputs.length);
    for (let k = 0; k < outputs.length; k++) starts[k] = k * this.count;
    this.evaluate(x, outputs, table, starts);
    return table;
  }

  private loadIndexOnly(first: i32, lanes: i32): void {
    const batch = this.batch;
    if (this.isFilled && this.count <= batch.width) return;
    const stage = changetype<usize>(batch.value(batch.tape.firstIndexOnly));
    const bytes = (this.stageSize as usize) << 3;
    const number = first / batch.width;
    const isKept = number < this.cache.length / max(1, this.stageSize);
    const kept = addressOf(this.cache, number * this.stageSize);
    if (this.isFilled && isKept) memory.copy(stage, kept, bytes);
    else computeIndexOnly(batch, this.points, first, lanes, 1);
    if (!this.isFilled && isKept) memory.copy(kept, stage, bytes);
  }
}
