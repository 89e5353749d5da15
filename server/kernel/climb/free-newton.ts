import { Jet } from "../tape/derivatives";
import { blank, Vector, zeros } from "../vectors";
import { ABOVE_NOISE } from "./peak";
import { Region } from "./region";

/** A step of a climb, in unit coordinates. */
export class Stride {
  /** It gains `rise`, to second order. `normals` are those of the boundaries and faces that hold it back, the boundaries first. */
  constructor(
    readonly step: Vector,
    readonly rise: f64,
    readonly normals: Vector[],
  ) {}
}

// At a face about which g is symmetric, rounding alone may point the step this far outside.
const SLIVER = 1e-12;

/**
 * The fast path of a climb: Newton's step for the jet of −g, along the faces that the point presses on. Null unless g
 * is concave there and the step stays in the box and within `radius`, where a quadratic program would agree.
 */
export function freeNewtonStride(region: Region, at: Vector, jet: Jet, radius: f64): Stride | null {
  const slope = jet.slope;
  const d = at.length;
  const normals: Vector[] = [];
  const free = new StaticArray<i32>(d);
  let count = 0;
  for (let k = 0; k < d; k++) {
    const face = 2 * k + (slope[k] > 0 ? 1 : 0);
    const presses = region.roomTo(face, at) === 0 && Math.abs(slope[k]) > ABOVE_NOISE * jet.rounding;
    if (presses || region.widths[k] === 0) normals.push(region.faces[face]);
    else free[count++] = k;
  }

  // Cholesky's factorisation and the forward substitution, in one pass.
  const lower = blank(d * d);
  const solution = blank(d);
  let rise: f64 = 0;
  for (let i = 0; i < count; i++) {
    let entry: f64 = 0;
    for (let j = 0; j <= i; j++) {
      entry = jet.curvature[free[i] * d + free[j]];
      for (let k = 0; k < j; k++) entry -= lower[i * d + k] * lower[j * d + k];
      lower[i * d + j] = j < i ? entry / lower[j * d + j] : Math.sqrt(entry);
    }
    if (!(entry > ABOVE_NOISE * jet.rounding)) return null;
    entry = -slope[free[i]];
    for (let k = 0; k < i; k++) entry -= lower[i * d + k] * solution[k];
    solution[i] = entry / lower[i * d + i];
    rise += (solution[i] * solution[i]) / 2;
  }

  const step = zeros(d);
  for (let i = count - 1; i >= 0; i--) {
    let entry = solution[i];
    for (let k = i + 1; k < count; k++) entry -= lower[k * d + i] * step[free[k]];
    step[free[i]] = entry /= lower[i * d + i];
    const room = region.roomTo(2 * free[i] + (entry < 0 ? 1 : 0), at);
    if (Math.abs(entry) > Math.min(radius, room + SLIVER)) return null;
  }
  return new Stride(step, rise, normals);
}
