import { Reader, Writer } from "../message";
import { Conditioning } from "../problem/conditioning";
import { Problem } from "../problem/problem";
import { Step } from "../subproblem/subproblem";
import { Vector, blank, clamp, zeros } from "../vectors";

// The share of the predicted gain below which a step is poor, and above which it is good or excellent.
export const POOR = 0.2;
export const GOOD = 0.6;
const EXCELLENT = 0.9;
const FAINT = 1e-2;
const FAINT_GROWTH: f64 = 8;
const REOPENED = 1e-3;

/**
 * A box with one radius per curved variable. A radius grows only while its variable keeps pressing on it in one
 * direction, so the box learns the variables' scales, whatever their units.
 */
export class TrustRegion {
  constructor(
    private readonly problem: Problem,
    readonly radii: Vector,
    private readonly lastStep: Vector,
  ) {}

  static around(problem: Problem, x: Vector, conditioning: Conditioning): TrustRegion {
    const radii = blank(x.length);
    for (let i = 0; i < x.length; i++)
      radii[i] = Math.min(problem.magnitude(x, i), problem.upper[i] - problem.lower[i] || Infinity);
    conditioning.fill(radii, 1);
    return new TrustRegion(problem, radii, zeros(x.length));
  }

  static read(reader: Reader, problem: Problem): TrustRegion {
    return new TrustRegion(problem, reader.counted(), reader.counted());
  }

  write(writer: Writer): Writer {
    return writer.counted(this.radii).counted(this.lastStep);
  }

  /** The longest of the step's curved entries, in units of its radius. */
  share(step: Step): f64 {
    let share: f64 = 0;
    for (let i = 0; i < this.radii.length; i++)
      if (this.problem.isCurved(i)) share = Math.max(share, Math.abs(step.conditioned[i]) / this.radii[i]);
    return share;
  }

  /** `fraction` of `step` was taken, and gained `ratio` times what the model predicted for it. */
  update(step: Step, fraction: f64, ratio: f64): void {
    const d = step.conditioned;
    const radii = this.radii;
    const shrinks = fraction < 1 || ratio < POOR;
    const shrinkage = clamp(this.share(step), 0.1, 1) * Math.min(0.5, fraction);
    let strongest: f64 = 0;
    for (let i = 0; i < d.length; i++)
      if (this.problem.isCurved(i)) strongest = Math.max(strongest, step.effects[i]);
    const growth: f64 = ratio > EXCELLENT ? 4 : ratio > GOOD ? 2 : 1;
    for (let i = 0; i < d.length; i++) {
      const presses = Math.abs(d[i]) * Math.max(1, fraction) >= radii[i] / 2;
      const agreement = d[i] * this.lastStep[i];
      // A variable that hardly matters at its radius cannot be what spoils a step.
      const isFaint = step.effects[i] < FAINT * strongest;
      if (presses && isFaint && agreement >= 0) radii[i] *= FAINT_GROWTH;
      else if (shrinks) radii[i] *= presses && agreement > 0 ? 1.5 * shrinkage : shrinkage;
      else if (presses && agreement >= 0) radii[i] *= growth;
      this.lastStep[i] = d[i];
    }
  }

  /** A new finite problem may call for longer steps than the last one ended with. */
  reopen(x: Vector, conditioning: Conditioning): void {
    const least = blank(x.length);
    for (let i = 0; i < x.length; i++) {
      const typical = this.problem.typical[i];
      least[i] = Math.min(typical, Math.abs(x[i]) || REOPENED * typical);
    }
    conditioning.fill(least, 1);
    for (let i = 0; i < x.length; i++) this.radii[i] = Math.max(this.radii[i], REOPENED * least[i]);
  }
}
