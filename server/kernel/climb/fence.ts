import { dualBasis, inverseFactor } from "../algebra/curvature";
import { Inequality } from "../algebra/inequality";
import { QuadraticProgram } from "../algebra/qp";
import { NONE, QpEnd } from "../codes";
import { Jet, valueAt } from "../tape/derivatives";
import { addScaled, copyOf, dot, maxNorm, multiply, Vector, zeros } from "../vectors";
import { freeNewtonStride, Stride } from "./free-newton";
import { Carrier, PREDICTABLE_RISE } from "./peak";
import { Terrain, Wall } from "./region";

/** Curvature below this share of the function's own derivatives is taken for none. */
export const FLATNESS = 1e-9;

// Newton's method, from the second-order error of one stride.
const LANDING_STEPS = 4;

/** A wall, with what the last step found of it. */
export class Post {
  jet: Jet = new Jet(0);
  multiplier: f64 = 0;
  binds: bool = false;

  /** `crease` is its place among the terrain's creases, or NONE for a wall of the region. */
  constructor(
    readonly wall: Wall,
    readonly crease: i32,
  ) {}
}

/**
 * The walls around one climb, and the quadratic programs for its steps: those of the region, and the creases that it
 * has run into. Jets are those of −g, in unit coordinates.
 */
export class Fence {
  /** Those of the last stride. */
  private lastNormals: Vector[] | null = null;
  private readonly posts: Post[] = [];
  private readonly walls: Wall[] = [];
  private measuredAt: Vector | null = null;

  constructor(private readonly terrain: Terrain) {
    for (let k = 0; k < terrain.region.walls.length; k++) this.erect(terrain.region.walls[k], NONE);
  }

  get activeNormals(): Vector[] {
    const normals = this.lastNormals;
    return normals ? normals : [];
  }

  /** The creases that held the last step back. */
  bindingCreases(): Post[] {
    const binding: Post[] = [];
    for (let k = this.terrain.region.walls.length; k < this.posts.length; k++)
      if (this.posts[k].binds) binding.push(this.posts[k]);
    return binding;
  }

  /** Makes walls of the creases that lie between two points. Returns whether there were any. */
  wallIn(from: Vector, to: Vector): bool {
    const terrain = this.terrain;
    const count = this.posts.length;
    for (let crease = 0; crease < terrain.creases.length; crease++) {
      if (this.has(crease)) continue;
      const h = terrain.creases[crease].h;
      const there = valueAt(h, terrain.x, to);
      if (valueAt(h, terrain.x, from) * there <= 0 && there !== 0)
        this.erect(new Wall(h, Math.sign(there), true), crease);
    }
    this.measuredAt = null;
    return this.posts.length > count;
  }

  forgetCreases(): void {
    this.posts.length = this.walls.length = this.terrain.region.walls.length;
    this.lastNormals = null;
  }

  /** The error in the value of g that comes from meeting the walls only to within rounding. */
  noise(): f64 {
    let sum: f64 = 0;
    for (let k = 0; k < this.posts.length; k++)
      sum += 2 * this.posts[k].multiplier * this.posts[k].jet.rounding;
    return sum;
  }

  pullInside(at: Vector): Vector | null {
    return this.terrain.region.pullInside(at, this.walls, this.terrain.x);
  }

  /** The end of a stride, bent back onto the walls that it ran along, from whichever side they curve away to. */
  land(at: Vector, stride: Stride): Vector | null {
    const region = this.terrain.region;
    let end = region.moved(at, stride.step, 1);
    for (let steps = 0; steps < LANDING_STEPS && this.posts.length > 0; steps++) {
      const correction = this.correctionAt(end, stride);
      if (!correction || !(maxNorm(correction) <= maxNorm(stride.step))) break;
      end = region.moved(end, correction, 1);
    }
    return this.pullInside(end);
  }

  plan(at: Vector, jet: Jet, radius: f64): Stride | null {
    const region = this.terrain.region;
    const posts = this.posts;
    let isOpen = posts.length === region.walls.length;
    for (let k = 0; k < posts.length; k++) if (posts[k].multiplier !== 0) isOpen = false;
    let stride = isOpen ? freeNewtonStride(region, at, jet, radius) : null;
    if (!stride || (posts.length > 0 && !region.contains(this.terrain.x, region.moved(at, stride.step, 1))))
      stride = this.planAlongWalls(at, jet, radius);
    this.lastNormals = stride ? stride.normals : null;
    return stride;
  }

  hessian(jet: Jet): Vector {
    const hessian = copyOf(jet.curvature);
    for (let k = 0; k < this.posts.length; k++)
      if (this.posts[k].multiplier > 0)
        addScaled(hessian, this.posts[k].multiplier, this.posts[k].jet.curvature);
    return hessian;
  }

  /** The creases that hold the climb and move with x. */
  carriers(): Carrier[] {
    const region = this.terrain.region;
    const carriers: Carrier[] = [];
    for (let k = 0, place = 0; k < this.posts.length; k++) {
      const post = this.posts[k];
      if (!post.binds) continue;
      if (post.crease !== NONE && this.terrain.creases[post.crease].movesWithX) {
        const shift = zeros(region.dimension);
        addScaled(shift, -post.wall.sign, dualBasis(this.activeNormals, region.dimension)[place]);
        multiply(shift, region.widths);
        carriers.push(new Carrier(post.crease, -post.wall.sign * post.multiplier, shift));
      }
      place++;
    }
    return carriers;
  }

  private erect(wall: Wall, crease: i32): void {
    this.posts.push(new Post(wall, crease));
    this.walls.push(wall);
  }

  private has(crease: i32): bool {
    for (let k = 0; k < this.posts.length; k++) if (this.posts[k].crease === crease) return true;
    return false;
  }

  /** The step back onto the binding walls; null where the point is on them. */
  private correctionAt(end: Vector, stride: Stride): Vector | null {
    const normals: Vector[] = [];
    const misses: f64[] = [];
    let isOff = false;
    for (let k = 0; k < this.posts.length; k++) {
      if (!this.posts[k].binds) continue;
      const jet = this.terrain.region.wallJet(this.posts[k].wall, this.terrain.x, end);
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

  private planAlongWalls(at: Vector, jet: Jet, radius: f64): Stride | null {
    const posts = this.posts;
    const wasFree: Post[] = [];
    for (let k = 0; k < posts.length; k++) {
      if (this.measuredAt !== at)
        posts[k].jet = this.terrain.region.wallJet(posts[k].wall, this.terrain.x, at);
      if (!(posts[k].multiplier > 0)) wasFree.push(posts[k]);
    }
    this.measuredAt = at;
    const stride = this.solve(at, jet, radius);
    // A wall that has only now been met gets its multiplier from one program, and its curvature into the next.
    for (let k = 0; k < wasFree.length; k++)
      if (wasFree[k].multiplier > 0) return this.solve(at, jet, radius);
    return stride;
  }

  private solve(at: Vector, jet: Jet, radius: f64): Stride | null {
    const region = this.terrain.region;
    const posts = this.posts;
    const box = region.boxRows(at, radius);
    const hessian = this.hessian(jet);
    const known = this.lastNormals;
    const shift = FLATNESS * (maxNorm(jet.slope) + maxNorm(hessian)) + jet.rounding || 1;
    const factor = inverseFactor(hessian, region.dimension, shift, known ? known : pressedFaces(box, jet));
    const program = new QuadraticProgram(factor, jet.slope);
    for (let face = 0; face < box.length; face++) program.add(box[face]);
    for (let k = 0; k < posts.length; k++) {
      const wall = posts[k].jet;
      program.add(new Inequality(wall.slope, Math.max(0, -wall.value), wall.rounding));
    }
    if (program.solve() !== QpEnd.Solved) return null;

    const normals: Vector[] = [];
    for (let k = 0; k < posts.length; k++) {
      const row = program.rows[box.length + k];
      posts[k].multiplier = row.multiplier;
      posts[k].binds = binds(row, jet);
      if (posts[k].binds) normals.push(row.normal);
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
  return row.multiplier * row.length > PREDICTABLE_RISE * jet.rounding;
}

function pressedFaces(box: Inequality[], jet: Jet): Vector[] {
  const normals: Vector[] = [];
  for (let face = 0; face < box.length; face++)
    if (box[face].bound === 0 && dot(box[face].normal, jet.slope) < 0) normals.push(box[face].normal);
  return normals;
}
