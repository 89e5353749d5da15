import { NONE } from "../codes";
import { jetAt } from "../tape/derivatives";
import { Expression } from "../tape/tape";
import { blank, maxOf, part, Vector } from "../vectors";
import { Lattice } from "./lattice";

// Four turns of a function within this many steps mean that the samples may be missing some.
const CROWDED_SPAN = 6;
// The steps on either side of crowded turns that are halved with them.
const MARGIN = 3;
// A wiggle matters if this many times its height would bring it to the function's maximum.
const HIDDEN_HEIGHT: f64 = 8;
const NOISE_PROBES = 8;
const FAR_ABOVE_NOISE = 1e6;

/** One function on a lattice, and what has been seen of its rounding errors. */
export class Relief {
  private top: f64 = NaN;
  private noise: f64 = 0;
  private probes: i32 = 0;

  constructor(
    private readonly g: Expression,
    private readonly x: Vector,
    readonly values: Vector,
  ) {}

  /** Whether a wiggle of this height, at one of the lattice's points, could hide the maximum. */
  matters(lattice: Lattice, point: i32, height: f64): bool {
    if (isNaN(this.top)) this.top = maxOf(this.values, 0, this.values.length);
    if (this.values[point] + HIDDEN_HEIGHT * height < this.top || height <= HIDDEN_HEIGHT * this.noise)
      return false;
    // Rounding errors vary along the set, but a wiggle far above those seen so far is surely real.
    if (this.probes++ < NOISE_PROBES || height < FAR_ABOVE_NOISE * this.noise) {
      const at = part(lattice.points, point * lattice.dimension, lattice.dimension);
      this.noise = Math.max(this.noise, jetAt(this.g, this.x, at).rounding);
    }
    return height > HIDDEN_HEIGHT * this.noise;
  }
}

/** Finds where a lattice is too coarse for the functions sampled on it, and proposes a finer one. */
export class Refinement {
  /** Per axis, the steps that are to be halved. */
  private readonly crowded: StaticArray<bool>[] = [];
  private isNeeded: bool = false;

  /** Cells marked as `moved` lie off their lines, and are passed over. */
  constructor(
    private readonly lattice: Lattice,
    private readonly moved: StaticArray<bool> | null,
  ) {
    for (let axis = 0; axis < lattice.dimension; axis++)
      this.crowded.push(new StaticArray<bool>(lattice.coordinates[axis].length - 1));
  }

  inspect(relief: Relief): void {
    const lattice = this.lattice;
    for (let axis = 0; axis < lattice.dimension; axis++) {
      const stride = lattice.strides[axis];
      const span = stride * lattice.coordinates[axis].length;
      for (let outer = 0; outer < lattice.cellCount; outer += span)
        for (let first = outer; first < outer + stride; first++) this.inspectLine(relief, axis, first);
    }
  }

  /** The coordinates with the crowded steps halved; null if there are none, or the lattice would grow too large. */
  finerCoordinates(mostCells: f64): Vector[] | null {
    if (!this.isNeeded) return null;
    const finer: Vector[] = [];
    let cells: f64 = 1;
    for (let axis = 0; axis < this.lattice.dimension; axis++) {
      finer.push(halved(this.lattice.coordinates[axis], this.crowded[axis]));
      cells *= finer[axis].length;
    }
    return cells > this.lattice.cellCount && cells <= mostCells ? finer : null;
  }

  private inspectLine(relief: Relief, axis: i32, first: i32): void {
    const lattice = this.lattice;
    const moved = this.moved;
    const values = relief.values;
    const stride = lattice.strides[axis];
    const length = lattice.coordinates[axis].length;
    let previous = NONE;
    let trend: f64 = 0;
    // The steps of the three latest turns, and the value at the last.
    let oldest = -CROWDED_SPAN;
    let older = oldest;
    let newer = oldest;
    let turnValue: f64 = 0;
    for (let step = 0, cell = first; step < length; step++, cell += stride) {
      const point = !moved ? cell : moved[cell] ? NONE : lattice.pointIn(cell);
      const change = point === NONE || previous === NONE ? 0 : values[point] - values[previous];
      if (change < 0 ? trend > 0 : change > 0 && trend < 0) {
        if (
          step - oldest <= CROWDED_SPAN &&
          relief.matters(lattice, previous, Math.abs(values[previous] - turnValue))
        ) {
          this.crowded[axis].fill(true, max(0, oldest - 1 - MARGIN), step + MARGIN);
          this.isNeeded = true;
        }
        oldest = older;
        older = newer;
        newer = step;
        turnValue = values[previous];
      }
      trend = change;
      previous = point;
    }
  }
}

function halved(line: Vector, steps: StaticArray<bool>): Vector {
  const finer = blank(2 * line.length);
  let count = 0;
  for (let i = 0; i < line.length; i++) {
    finer[count++] = line[i];
    if (i === steps.length || !steps[i]) continue;
    const between = line[i] + 0.47 * (line[i + 1] - line[i]);
    if (between > line[i] && between < line[i + 1]) finer[count++] = between;
  }
  return part(finer, 0, count);
}
