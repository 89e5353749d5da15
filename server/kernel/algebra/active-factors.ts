import { addScaledAt, blank, dotAt, rotate, Vector } from "../vectors";
import { combineRows, multiplyRows } from "./products";

/**
 * The factorisation K·N = [R; 0] of some normals N, kept up to date as normals come and go. KᵀK is the inverse of
 * a positive definite matrix B. The first `count` rows of K belong to the normals; the others span their null space.
 */
export class ActiveFactors {
  count: i32 = 0;
  /** Where the columns of R begin in `store`, and after them those that are free. */
  private readonly columns: StaticArray<i32>;
  private readonly store: Vector;
  /** The cosines and sines of one removal. */
  private readonly turns: Vector;

  /** Takes over `rows`, which is K. */
  constructor(
    readonly size: i32,
    readonly rows: Vector,
  ) {
    const columns = new StaticArray<i32>(size);
    for (let j = 0; j < size; j++) columns[j] = j * size;
    this.columns = columns;
    this.store = blank(size * size);
    this.turns = blank(2 * size);
  }

  /** image = K·normal, for a normal that is 0 outside the entries from `from` up to `to`. */
  transform(normal: Vector, image: Vector, from: i32, to: i32): void {
    multiplyRows(this.rows, normal, from, to, image);
  }

  /** The length of the part of an image that the present normals do not span. */
  freeLength(image: Vector): f64 {
    return Math.sqrt(dotAt(image, this.count, image, this.count, this.size - this.count));
  }

  /** result = Σ weights[i]·(row i of K), over i from `from` up to `to`. */
  combine(weights: Vector, from: i32, to: i32, result: Vector): void {
    combineRows(this.rows, weights, from, to, result);
  }

  /** Overwrites the first `count` entries of `vector` with R⁻¹ times them. */
  solve(vector: Vector): void {
    for (let j = this.count - 1; j >= 0; j--) {
      const column = this.columns[j];
      vector[j] /= this.store[column + j];
      addScaledAt(vector, 0, -vector[j], this.store, column, j);
    }
  }

  /** Likewise with R⁻ᵀ. */
  solveTransposed(vector: Vector): void {
    for (let j = 0; j < this.count; j++) {
      const column = this.columns[j];
      vector[j] = (vector[j] - dotAt(this.store, column, vector, 0, j)) / this.store[column + j];
    }
  }

  /** Appends a normal unless the part of its image that is new is at most `least` long. Overwrites both vectors. */
  appendIfFree(normal: Vector, least: f64, image: Vector, free: Vector): bool {
    if (this.count === this.size) return false;
    this.transform(normal, image, 0, this.size);
    if (this.freeLength(image) <= least) return false;
    this.combine(image, this.count, this.size, free);
    this.append(image, free);
    return true;
  }

  /** Appends a normal by a Householder reflection. `free` is its image combined over the null space, and is spoilt. */
  append(image: Vector, free: Vector): void {
    const size = this.size;
    const count = this.count;
    const length = image[count] < 0 ? -this.freeLength(image) : this.freeLength(image);
    const head = image[count] + length;
    addScaledAt(free, 0, length, this.rows, count * size, size);
    for (let i = count; i < size; i++)
      addScaledAt(this.rows, i * size, -(i === count ? head : image[i]) / head / length, free, 0, size);
    const column = this.columns[this.count++];
    for (let i = 0; i < count; i++) this.store[column + i] = image[i];
    this.store[column + count] = -length;
  }

  /** Removes a normal by Givens rotations, and keeps `image` the image of the same vector. */
  remove(position: i32, image: Vector): void {
    const store = this.store;
    const turns = this.turns;
    const freed = this.columns[position];
    this.count--;
    for (let j = position; j < this.count; j++) {
      const column = (this.columns[j] = this.columns[j + 1]);
      let carried = store[column + position];
      for (let i = position; i < j; i++) {
        const below = store[column + i + 1];
        store[column + i] = turns[2 * i] * carried + turns[2 * i + 1] * below;
        carried = turns[2 * i] * below - turns[2 * i + 1] * carried;
      }
      const last = store[column + j + 1];
      const length = (store[column + j] = Math.sqrt(carried * carried + last * last));
      turns[2 * j] = carried / length;
      turns[2 * j + 1] = last / length;
      rotate(this.rows, j * this.size, this.size, turns[2 * j], turns[2 * j + 1]);
      rotate(image, j, 1, turns[2 * j], turns[2 * j + 1]);
    }
    this.columns[this.count] = freed;
  }
}
