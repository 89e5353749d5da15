import { dualBasis, inverseFactor } from "../algebra/curvature";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { NONE, QpEnd } from "../codes";
import { Carrier } from "../generated/records";
import { Jet, valueAt } from "../tape/derivatives";
import { addScaled, copyOf, dot, maxNorm, multiply, Vector, zeros } from "../vectors";
import { freeNewtonStride, Stride } from "./free-newton";
import { ABOVE_NOISE } from "./peak";
import { Terrain, Boundary } from "./region";

/** Curvature below this share of the function's own derivatives is taken for none. */
export const FLATNESS = 1e-9;

// Newton's method, from the second-order error of one stride.
const PROJECTION_STEPS = 4;

/** A boundary, with what the last step found of it. */
export class Bound {
  jet: Jet = new Jet(0);
  multiplier: f64 = 0;
  binds: bool = false;

  /** `kink` is its place among the terrain's kinks, or NONE for a boundary of the region. */
  constructor(
    readonly boundary: Boundary,
    readonly kink: i32,
  ) {}
}

/**
 * The boundaries around one climb, and the quadratic programs for its steps: those of the region, and the kinks that it
 * has run into. Jets are those of −g, in unit coordinates.
 */
export class ActiveSet {
  /** Those of the last stride. */
  private lastNormals: Vector[] | null = null;
  private readonly bounds: Bound[] = [];
  private readonly boundaries: Boundary[] = [];
  private measuredAt: Vector | null = null;

  constructor(private readonly terrain: Terrain) {
    for (let k = 0; k < terrain.region.boundaries.length; k++) this.add(terrain.region.boundaries[k], NONE);
  }

  get activeNormals(): Vector[] {
    const normals = this.lastNormals;
    return normals ? normals : [];
  }

  /** The kinks that held the last step back. */
  bindingKinks(): Bound[] {
    const binding: Bound[] = [];
    for (let k = this.terrain.region.boundaries.length; k < this.bounds.length; k++)
      if (this.bounds[k].binds) binding.push(this.bounds[k]);
    return binding;
  }

  /** Makes boundaries of the kinks that lie between two points. Returns whether there were any. */
  addKinksBetween(from: Vector, to: Vector): bool {
    const terrain = this.terrain;
    const count = this.bounds.length;
    for (let kink = 0; kink < terrain.kinks.length; kink++) {
      if (this.has(kink)) continue;
      const h = terrain.kinks[kink].h;
      const there = valueAt(h, terrain.x, to);
      if (valueAt(h, terrain.x, from) * there <= 0 && there !== 0)
        this.add(new Boundary(h, Math.sign(there), true), kink);
    }
    this.measuredAt = null;
    return this.bounds.length > count;
  }

  forgetKinks(): void {
    this.bounds.length = this.boundaries.length = this.terrain.region.boundaries.length;
    this.lastNormals = null;
  }

  /** The error in the value of g that comes from meeting the boundaries only to within rounding. */
  noise(): f64 {
    let sum: f64 = 0;
    for (let k = 0; k < this.bounds.length; k++)
      sum += 2 * this.bounds[k].multiplier * this.bounds[k].jet.rounding;
    return sum;
  }

  pullInside(at: Vector): Vector | null {
    return this.terrain.region.pullInside(at, this.boundaries, this.terrain.x);
  }

  /** The end of a stride, bent back onto the boundaries that it ran along, from whichever side they curve away to. */
  land(at: Vector, stride: Stride): Vector | null {
    const region = this.terrain.region;
    let end = region.moved(at, stride.step, 1);
    for (let steps = 0; steps < PROJECTION_STEPS && this.bounds.length > 0; steps++) {
      const correction = this.correctionAt(end, stride);
      if (!correction || !(maxNorm(correction) <= maxNorm(stride.step))) break;
      end = region.moved(end, correction, 1);
    }
    return this.pullInside(end);
  }

  plan(at: Vector, jet: Jet, radius: f64): Stride | null {
    const region = this.terrain.region;
    const bounds = this.bounds;
    let isOpen = bounds.length === region.boundaries.length;
    for (let k = 0; k < bounds.length; k++) if (bounds[k].multiplier !== 0) isOpen = false;
    let stride = isOpen ? freeNewtonStride(region, at, jet, radius) : null;
    if (!stride || (bounds.length > 0 && !region.contains(this.terrain.x, region.moved(at, stride.step, 1))))
      stride = this.planAlongBoundaries(at, jet, radius);
    this.lastNormals = stride ? stride.normals : null;
    return stride;
  }

  hessian(jet: Jet): Vector {
    const hessian = copyOf(jet.curvature);
    for (let k = 0; k < this.bounds.length; k++)
      if (this.bounds[k].multiplier > 0)
        addScaled(hessian, this.bounds[k].multiplier, this.bounds[k].jet.curvature);
    return hessian;
  }

  /** The kinks that hold the climb and move with x. */
  carriers(): Carrier[] {
    const region = this.terrain.region;
    const carriers: Carrier[] = [];
    for (let k = 0, place = 0; k < this.bounds.length; k++) {
      const bound = this.bounds[k];
      if (!bound.binds) continue;
      if (bound.kink !== NONE && this.terrain.kinks[bound.kink].movesWithX) {
        const shift = zeros(region.dimension);
        addScaled(shift, -bound.boundary.sign, dualBasis(this.activeNormals, region.dimension)[place]);
        multiply(shift, region.widths);
        carriers.push(new Carrier(bound.kink, -bound.boundary.sign * bound.multiplier, shift));
      }
      place++;
    }
    return carriers;
  }

  private add(boundary: Boundary, kink: i32): void {
    this.bounds.push(new Bound(boundary, kink));
    this.boundaries.push(boundary);
  }

  private has(kink: i32): bool {
    for (let k = 0; k < this.bounds.length; k++) if (this.bounds[k].kink === kink) return true;
    return false;
  }

  /** The step back onto the binding boundaries; null where the point is on them. */
  private correctionAt(end: Vector, stride: Stride): Vector | null {
    const normals: Vector[] = [];
    const misses: f64[] = [];
    let isOff = false;
    for (let k = 0; k < this.bounds.length; k++) {
      if (!this.bounds[k].binds) continue;
      const jet = this.terrain.region.boundaryJet(this.bounds[k].boundary, this.terrain.x, end);
      normals.push(jet.slope);
      misses.push(jet.value + jet.rounding);
      if (Math.abs(jet.value + jet.rounding) > jet.rounding) isOff = true;
    }
    if (!isOff) return null;
    for (let k = misses.length; k < stride.normals.length; k++) normals.push(stride.normals[k]);
    const duals = dualBasis(normals, end.length);
    const correction = zeros(end.length);
    for (let k = 0; k < misses.length; k++) addScaled(correction, -misses[k], duals[k]);
    return correction;
  }

  private planAlongBoundaries(at: Vector, jet: Jet, radius: f64): Stride | null {
    const bounds = this.bounds;
    const wasFree: Bound[] = [];
    for (let k = 0; k < bounds.length; k++) {
      if (this.measuredAt !== at)
        bounds[k].jet = this.terrain.region.boundaryJet(bounds[k].boundary, this.terrain.x, at);
      if (!(bounds[k].multiplier > 0)) wasFree.push(bounds[k]);
    }
    this.measuredAt = at;
    const stride = this.solve(at, jet, radius);
    // A boundary that has only now been met gets its multiplier from one program, and its curvature into the next.
    for (let k = 0; k < wasFree.length; k++)
      if (wasFree[k].multiplier > 0) return this.solve(at, jet, radius);
    return stride;
  }

  private solve(at: Vector, jet: Jet, radius: f64): Stride | null {
    const region = this.terrain.region;
    const bounds = this.bounds;
    const box = region.boxRows(at, radius);
    const hessian = this.hessian(jet);
    const known = this.lastNormals;
    const shift = FLATNESS * (maxNorm(jet.slope) + maxNorm(hessian)) + jet.rounding || 1;
    const factor = inverseFactor(hessian, region.dimension, shift, known ? known : pressedFaces(box, jet));
    const program = new QuadraticProgram(factor, jet.slope);
    for (let face = 0; face < box.length; face++) program.add(box[face]);
    for (let k = 0; k < bounds.length; k++) {
      const boundary = bounds[k].jet;
      program.add(new Inequality(boundary.slope, Math.max(0, -boundary.value), boundary.rounding));
    }
    if (program.solve() !== QpEnd.Solved) return null;

    const normals: Vector[] = [];
    for (let k = 0; k < bounds.length; k++) {
      const row = program.rows[box.length + k];
      bounds[k].multiplier = row.multiplier;
      bounds[k].binds = binds(row, jet);
      if (bounds[k].binds) normals.push(row.normal);
    }
    for (let face = 0; face < box.length; face++) {
      const row = box[face];
      if ((binds(row, jet) && row.bound < radius) || region.widths[face >> 1] === 0) normals.push(row.normal);
    }
    this.lastNormals = normals;
    return new Stride(program.y, -dot(jet.slope, program.y) - program.curvature() / 2, normals);
  }
}

function binds(row: Inequality, jet: Jet): bool {
  return row.multiplier * row.length > ABOVE_NOISE * jet.rounding;
}

function pressedFaces(box: Inequality[], jet: Jet): Vector[] {
  const normals: Vector[] = [];
  for (let face = 0; face < box.length; face++)
    if (box[face].bound === 0 && dot(box[face].normal, jet.slope) < 0) normals.push(box[face].normal);
  return normals;
}
