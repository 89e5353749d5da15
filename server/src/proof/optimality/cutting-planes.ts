import { zeros } from "../../expression/buffers";
import { addDown } from "../arithmetic/rounding";
import { Verifier, type Multipliers } from "./duality";
import type { Effort } from "./effort";
import { frameOf, multipliersOf, type Frame } from "./frame";
import type { Relaxation } from "./relaxation";
import { Simplex } from "./simplex";

const MOST_FRAMES = 6;
const MOST_TRIES = 3;
/** A frame's multipliers are kept this many times above the correction that they are expected to need. */
const HEADROOM = 8;
/** A round makes progress if it cuts the distance from the bound to the aim to this share. */
const PROGRESS = 0.9;
const LEAST_PATIENCE = 4;

/** Kelley's cutting planes, from the answer. Every round ends in a verified bound on the relaxation's last column. */
export class CuttingPlanes {
  bound = -Infinity;
  /** Where the relaxation was last minimised. */
  minimiser?: Float64Array;
  private readonly level: number;

  constructor(
    private readonly relaxation: Relaxation,
    /** A bound that is good enough. */
    private readonly aim: number,
    private readonly effort: Effort,
  ) {
    this.level = relaxation.origin[relaxation.origin.length - 1];
  }

  /** Begins afresh where a frame fails: the cuts gathered meanwhile make for a better one. */
  run(): void {
    const { relaxation, effort } = this;
    // With an active cut for each column, as in a Chebyshev fit, the answer is a vertex and they are the frame.
    const active = relaxation.cuts.filter(({ slack, distance }) => Math.abs(slack) < distance / 2);
    if (active.length >= relaxation.origin.length && this.raiseBound(frameOf(relaxation, true, effort)))
      return;
    for (let frames = 0; frames < MOST_FRAMES; frames++) {
      const { cuts } = relaxation;
      const known = cuts.length;
      if (this.raiseBound(frameOf(relaxation, false, effort))) return;
      if (relaxation.cuts === cuts && cuts.length === known) return;
    }
  }

  /** False if the frame fails. */
  private raiseBound(frame: Frame): boolean {
    const { relaxation, effort } = this;
    const verifier = new Verifier(frame, effort);
    const y = multipliersOf(frame);
    let multipliers: Multipliers = new Map(frame.cuts.flatMap((cut, k) => (cut ? [[cut, y[k]]] : [])));
    let floors: Float64Array = zeros(y.length);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const expected = verifier.expectedCorrections(multipliers);
      if (!expected) break;
      floors = floors.map((floor, k) => HEADROOM * Math.max(floor, expected[k]));
      if (tries > 0) floors = levelled(floors, frame);
      const simplex = new Simplex(relaxation, frame, y, floors, effort);
      const ray = simplex.findRay();
      if (ray) {
        relaxation.recede(ray);
        return false;
      }
      if (this.cutAndSolve(simplex, verifier)) return true;
      multipliers = simplex.multipliers();
    }
    return false;
  }

  /** Until the bound reaches the aim or stops rising. False if it cannot be verified. */
  private cutAndSolve(simplex: Simplex, verifier: Verifier): boolean {
    const { relaxation, aim, level } = this;
    const patience = LEAST_PATIENCE + relaxation.origin.length;
    for (let idle = 0, distance = Infinity; idle < patience; idle++) {
      const vertex = simplex.findVertex(aim - level);
      const bound = verifier.bound(simplex.multipliers());
      if (bound === undefined) return false;
      this.bound = Math.max(this.bound, addDown(level, bound));
      if (this.bound >= aim) break;
      this.minimiser = relaxation.pointAt(vertex, 1);
      if (aim - this.bound < PROGRESS * distance) [idle, distance] = [0, aim - this.bound];
      if (!relaxation.separate(vertex)) break;
    }
    return true;
  }
}

/**
 * Each floor raised until it weighs as much as the heaviest. Along a spline the multipliers fall by orders of magnitude,
 * and the noise in one would swamp the floor of the next.
 */
function levelled(floors: Float64Array, { cuts }: Frame): Float64Array {
  const sizes = cuts.map((cut) => (cut ? cut.size + Math.abs(cut.slack) : 0));
  const heaviest = floors.reduce((most, floor, k) => Math.max(most, floor * sizes[k]), 0);
  const highest = floors.reduce((most, floor) => Math.max(most, floor), 0);
  return floors.map((floor, k) =>
    sizes[k] > 0 ? Math.max(floor, Math.min(highest, heaviest / sizes[k])) : floor,
  );
}
