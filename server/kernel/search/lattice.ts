import { NONE } from "../codes";
import { blank, copyInto, Vector } from "../vectors";

/** The product of one list of coordinates per axis, perhaps with some cells left out. The last axis runs fastest. */
export class Lattice {
  readonly dimension: i32;
  readonly strides: StaticArray<i32>;
  readonly cellCount: i32;
  /** The points that are present, one after another. */
  points: Vector;
  count: i32;
  private pointsByCell: StaticArray<i32> | null = null;

  constructor(readonly coordinates: Vector[]) {
    const d = coordinates.length;
    const strides = new StaticArray<i32>(d);
    let cellCount = 1;
    for (let k = d - 1; k >= 0; k--) {
      strides[k] = cellCount;
      cellCount *= coordinates[k].length;
    }
    const points = d === 1 ? coordinates[0] : blank(cellCount * d);
    for (let k = 0; d > 1 && k < d; k++) {
      const line = coordinates[k];
      for (let cell = 0; cell < cellCount;) {
        for (let step = 0; step < line.length; step++)
          for (let i = 0; i < strides[k]; i++) points[cell++ * d + k] = line[step];
      }
    }
    this.dimension = d;
    this.strides = strides;
    this.count = this.cellCount = cellCount;
    this.points = points;
  }

  /** Leaves out the cells that are not marked. Call it at most once. */
  keepOnly(marks: StaticArray<bool>): void {
    const d = this.dimension;
    const pointsByCell = new StaticArray<i32>(this.cellCount);
    let count = 0;
    for (let cell = 0; cell < this.cellCount; cell++) pointsByCell[cell] = marks[cell] ? count++ : NONE;
    const points = blank(count * d);
    for (let cell = 0; cell < this.cellCount; cell++)
      if (marks[cell]) copyInto(points, pointsByCell[cell] * d, this.points, cell * d, d);
    this.pointsByCell = pointsByCell;
    this.points = points;
    this.count = count;
  }

  /** NONE for a cell that is left out. */
  pointIn(cell: i32): i32 {
    const pointsByCell = this.pointsByCell;
    return pointsByCell ? pointsByCell[cell] : cell;
  }

  /** The cell one step (±1) along an axis, or NONE. */
  beside(cell: i32, axis: i32, step: i32): i32 {
    const length = this.coordinates[axis].length;
    const to = ((cell / this.strides[axis]) % length) + step;
    return to < 0 || to >= length ? NONE : cell + step * this.strides[axis];
  }

  /** The points that no neighbour exceeds, where their values begin at `first`. Of a level stretch it gives the first. */
  localMaxima(values: Vector, first: i32): i32[] {
    const maxima: i32[] = [];
    const length = this.dimension > 0 ? this.coordinates[this.dimension - 1].length : 1;
    for (let line = 0; line < this.cellCount; line += length) {
      // The neighbours along the last axis cost least to find, and rule out most points.
      let before = NONE;
      let point = this.pointIn(line);
      for (let step = 0; step < length; step++) {
        const after = step + 1 < length ? this.pointIn(line + step + 1) : NONE;
        const isCrest =
          point !== NONE && !beats(before, point, values, first) && !beats(after, point, values, first);
        if (isCrest && this.isTop(line + step, values, first)) maxima.push(point);
        before = point;
        point = after;
      }
    }
    return maxima;
  }

  private isTop(cell: i32, values: Vector, first: i32): bool {
    const point = this.pointIn(cell);
    for (let k = 0; k < this.dimension - 1; k++) {
      for (let step = -1; step <= 1; step += 2) {
        const near = this.beside(cell, k, step);
        if (near === NONE) continue;
        if (beats(this.pointIn(near), point, values, first)) return false;
        // Without the diagonals, every point on a slanted ridge would count.
        for (let side = 2 * k + 2; side < 2 * this.dimension; side++) {
          const diagonal = this.beside(near, side >> 1, side & 1 ? 1 : -1);
          if (diagonal !== NONE && beats(this.pointIn(diagonal), point, values, first)) return false;
        }
      }
    }
    return true;
  }
}

function beats(other: i32, point: i32, values: Vector, first: i32): bool {
  if (other === NONE) return false;
  return other < point
    ? values[first + other] >= values[first + point]
    : values[first + other] > values[first + point];
}
