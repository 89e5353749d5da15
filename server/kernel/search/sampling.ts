import { mark, release } from "../arena";
import { Region } from "../climb/region";
import { MOST_LATTICE_INDICES, MOST_SAMPLED_INDICES, NONE } from "../codes";
import { Landmarks } from "../generated/records";
import { pow } from "../host";
import { Reader, Writer } from "../message";
import { spend } from "../meter";
import { upTo } from "../order";
import { Block } from "../problem/problem";
import { blank, copyInto, copyOf, EMPTY, part, Vector } from "../vectors";
import { firstCoordinates, GOLDEN } from "./coordinates";
import { Lattice } from "./lattice";

const SCATTERED_PER_INDEX = 200;
// How many points outside the region are pulled in where none lies inside it.
const PROBES = 256;
// Each coordinate of a scattered point lands on a face with this chance, because maximisers so often lie there.
const FACE_SHARE = 0.25;
const PRIMES: StaticArray<i32> = [2, 3, 5, 7, 11, 13, 17, 19];
// What pulling a point inside costs, in multiplications.
const PROJECTION_WORK: f64 = 5000;

/** The points at which the search measures a block: a lattice, or else scattered ones. */
export class Samples {
  /** Where the region has boundaries, `moved` marks the cells whose points were moved onto its edge. */
  constructor(
    readonly dimension: i32,
    readonly points: Vector,
    readonly lattice: Lattice | null,
    readonly moved: StaticArray<bool> | null,
  ) {}

  static first(block: Block, landmarks: Landmarks): Samples {
    const d = block.region.dimension;
    if (d <= MOST_LATTICE_INDICES) return Samples.onLattice(block.region, firstCoordinates(block, landmarks));
    if (d > MOST_SAMPLED_INDICES) return new Samples(d, centreOf(block.region), null, null);
    return new Samples(
      d,
      scatter(block.region, d * (SCATTERED_PER_INDEX + 10 * block.variableCount)),
      null,
      null,
    );
  }

  /** The lattice's points inside the region, with the points next to them moved onto its edge. */
  static onLattice(region: Region, coordinates: Vector[]): Samples {
    const lattice = new Lattice(coordinates);
    const d = region.dimension;
    if (region.boundaries.length === 0) return new Samples(d, lattice.points, lattice, null);
    const inside = region.mark(lattice.points);
    const isEmpty = !inside.includes(true);
    const moved = new StaticArray<bool>(inside.length);
    lattice.points = copyOf(lattice.points);
    for (let cell = 0; cell < inside.length; cell++) {
      const isWanted = isEmpty
        ? fraction(cell * GOLDEN) < f64(PROBES) / inside.length
        : !inside[cell] && borders(lattice, cell, inside);
      if (isWanted) moved[cell] = pullInside(region, lattice.points, cell);
    }
    for (let cell = 0; cell < inside.length; cell++) if (moved[cell]) inside[cell] = true;
    lattice.keepOnly(inside);
    return new Samples(d, lattice.points, lattice, moved);
  }

  static read(reader: Reader, region: Region): Samples {
    const d = region.dimension;
    if (d > MOST_LATTICE_INDICES) return new Samples(d, reader.counted(), null, null);
    const coordinates: Vector[] = [];
    for (let k = 0; k < d; k++) coordinates.push(reader.counted());
    const lattice = new Lattice(coordinates);
    if (region.boundaries.length === 0) return new Samples(d, lattice.points, lattice, null);
    const present = new StaticArray<bool>(lattice.cellCount);
    const moved = new StaticArray<bool>(lattice.cellCount);
    for (let cell = 0; cell < lattice.cellCount; cell++) {
      present[cell] = reader.flag();
      moved[cell] = reader.flag();
    }
    lattice.keepOnly(present);
    lattice.points = reader.counted();
    return new Samples(d, lattice.points, lattice, moved);
  }

  write(writer: Writer): Writer {
    const lattice = this.lattice;
    const moved = this.moved;
    if (!lattice) return writer.counted(this.points);
    for (let k = 0; k < this.dimension; k++) writer.counted(lattice.coordinates[k]);
    if (!moved) return writer;
    for (let cell = 0; cell < moved.length; cell++)
      writer.flag(lattice.pointIn(cell) !== NONE).flag(moved[cell]);
    return writer.counted(this.points);
  }

  get count(): i32 {
    return this.dimension === 0 ? 1 : this.points.length / this.dimension;
  }

  /** The usual distance between samples, in unit coordinates. */
  get spacing(): f64 {
    const lattice = this.lattice;
    return pow(max(2, lattice ? lattice.cellCount : this.count), -1.0 / this.dimension);
  }

  point(index: i32): Vector {
    return part(this.points, index * this.dimension, this.dimension);
  }
}

function borders(lattice: Lattice, cell: i32, inside: StaticArray<bool>): bool {
  for (let side = 0; side < 2 * lattice.dimension; side++) {
    const to = lattice.beside(cell, side >> 1, side & 1 ? 1 : -1);
    if (to !== NONE && inside[to]) return true;
  }
  return false;
}

/** Moves one of the points inside the region, and says whether it could. */
function pullInside(region: Region, points: Vector, index: i32): bool {
  const d = region.dimension;
  const marked = mark();
  const inside = region.pullInside(part(points, index * d, d), region.boundaries, EMPTY);
  if (inside) copyInto(points, index * d, inside, 0, d);
  release(marked);
  spend(PROJECTION_WORK);
  return inside !== null;
}

/** The centre of the box, brought inside the region; no point where that fails. */
export function centreOf(region: Region): Vector {
  const centre = blank(region.dimension);
  for (let k = 0; k < centre.length; k++) centre[k] = region.lows[k] + region.widths[k] / 2;
  return region.boundaries.length === 0 || pullInside(region, centre, 0) ? centre : EMPTY;
}

/** The corners of the box, then `count` points of a low-discrepancy sequence, all brought inside the region. */
function scatter(region: Region, count: i32): Vector {
  const d = region.dimension;
  const ends: Vector[] = [];
  for (let k = 0; k < d; k++)
    ends.push(part([region.lows[k], region.highs[k]], 0, region.widths[k] > 0 ? 2 : 1));
  const corners = new Lattice(ends);
  const points = blank((corners.count + count) * d);
  copyInto(points, 0, corners.points, 0, corners.points.length);
  for (let k = 0; k < d; k++) {
    for (let i = 0; i < count; i++) {
      const share = (radicalInverse(i + 1, PRIMES[k]) - FACE_SHARE / 2) / (1 - FACE_SHARE);
      const between = region.lows[k] + share * region.widths[k];
      points[(corners.count + i) * d + k] =
        share <= 0 ? region.lows[k] : share >= 1 ? region.highs[k] : between;
    }
  }
  if (region.boundaries.length === 0) return points;
  const inside = region.mark(points);
  // A small region, such as a ball in eight dimensions, gets most of its samples by projection.
  const pulled = corners.count + max(PROBES, (count + 7) / 8);
  let kept = 0;
  for (let i = 0; i < inside.length; i++)
    if (inside[i] || (i < pulled && pullInside(region, points, i)))
      copyInto(points, d * kept++, points, d * i, d);
  return part(points, 0, d * kept);
}

/** Halton's sequence. */
function radicalInverse(index: i32, base: i32): f64 {
  let sum: f64 = 0;
  let unit = 1.0 / base;
  for (let rest = index; rest > 0; rest /= base, unit /= base) sum += unit * (rest % base);
  return sum;
}

function fraction(value: f64): f64 {
  return value - Math.floor(value);
}

/**
 * About `wanted` of the numbers below `count`, rising and with both ends. Those for an odd `turn` lie between those
 * for an even one, so that the two sides of an absolute value see twice as many points together.
 */
export function spreadIds(count: i32, wanted: i32, dimension: i32, turn: i32): i32[] {
  if (count <= wanted) return upTo(count);
  const ids: i32[] = [0];
  for (let i = 0; i < wanted; i++) {
    // Even steps would line up on a lattice.
    const offset = fraction(turn / 2.0 + (dimension > 1 ? f64(i) * i * GOLDEN : 0));
    const id = i === wanted - 1 ? count - 1 : i32(((i + offset) * (count - 1)) / (wanted - 1));
    if (id > ids[ids.length - 1]) ids.push(id);
  }
  return ids;
}
