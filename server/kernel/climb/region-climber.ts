import { freeCurvature, FreeCurvature } from "../algebra/curvature";
import { DefectCode, Shape } from "../codes";
import { Peak } from "../generated/records";
import { Jet } from "../tape/derivatives";
import { blank, maxNorm, norm, Vector } from "../vectors";
import { ActiveSet, FLATNESS } from "./active-set";
import { ABOVE_NOISE, isUndefined, peakAt } from "./peak";
import { Terrain } from "./region";

const MOST_STEPS = 80;
// Newton's method needs more steps than this in a row only where the curvature vanishes at the maximiser.
const MOST_REGULAR_STEPS = 10;
// In unit coordinates: with a Newton step below this, the third derivative cannot matter.
const SHORT_STEP = 1e-5;
const PROBE = 1e-7;
const SMALLEST_STEP = 1e-15;
// The steps tried along a direction of upward curvature, as shares of the radius.
const ESCAPES: Vector = [0.5, -0.5, 0.05, -0.05];

/**
 * Trust-region SQP over several indices, with every point inside the region. A kink that defeats a step becomes one
 * more boundary, so that the climb converges as fast along a kink as along a curved edge.
 * It minimises −g, and works in unit coordinates.
 */
export class RegionClimber {
  private best: Jet | null = null;
  private at: Vector;
  private readonly activeSet: ActiveSet;
  /** The rounding error in the value at `at`. */
  private noise: f64 = 0;
  private steps: i32 = 0;
  private newtonSteps: i32 = 0;
  /** A stationary point, while the `probes` beside it are tried. The climb goes on from the first that is higher. */
  private arrival: Peak | null = null;
  private readonly probes: Vector[] = [];

  /** `trial` is where the climb wants the function next. */
  constructor(
    private readonly terrain: Terrain,
    public trial: Vector,
    private radius: f64,
  ) {
    this.at = trial;
    this.activeSet = new ActiveSet(terrain);
  }

  /** Takes the function at `trial`, and returns the peak once it is there. */
  advance(jet: Jet): Peak | null {
    const region = this.terrain.region;
    const best = this.best;
    const isProbing = this.arrival !== null;
    if (isUndefined(jet.value)) return peakAt(this.trial, jet.value, 0, DefectCode.Regular);
    const length = region.distance(this.trial, this.at);
    const leastGain = isProbing ? 4 * this.noise + f64.MIN_VALUE : -this.noise;
    if (best && !(jet.value >= best.value + leastGain)) {
      if (isProbing) return this.probe();
      this.newtonSteps = 0;
      if (!this.activeSet.addKinksBetween(this.at, this.trial))
        this.radius = Math.min(this.radius, length) / 4;
      return this.plan(best);
    }
    if (length > this.radius / 2) this.radius = Math.min(1, 2 * this.radius);
    if (isProbing) this.activeSet.forgetKinks();
    region.toUnit(jet, -1);
    this.at = this.trial;
    this.best = jet;
    this.arrival = null;
    return this.plan(jet);
  }

  private plan(jet: Jet): Peak | null {
    const activeSet = this.activeSet;
    for (
      ;
      this.steps++ < MOST_STEPS && this.radius > SMALLEST_STEP && jet.value > -Infinity;
      this.radius /= 4
    ) {
      const stride = activeSet.plan(this.at, jet, this.radius);
      if (!stride) break;
      const length = maxNorm(stride.step);
      const end = activeSet.land(this.at, stride);
      const isShort = length <= Math.min(SHORT_STEP, this.radius / 2);
      this.noise = jet.rounding + activeSet.noise();
      if (length <= SMALLEST_STEP || stride.rise <= this.noise)
        return this.arrive(jet, end && isShort ? end : this.at);
      if (!end) continue;
      this.newtonSteps = length < this.radius / 2 ? this.newtonSteps + 1 : 0;
      this.trial = end;
      return null;
    }
    return peakAt(this.at, jet.value, jet.rounding, DefectCode.Kink);
  }

  /** A stationary point is a peak unless it is a saddle, or the function goes on rising behind a kink. */
  private arrive(jet: Jet, end: Vector): Peak | null {
    const widths = this.terrain.region.widths;
    const at = this.at;
    const hessian = this.activeSet.hessian(jet);
    const margin = FLATNESS * maxNorm(hessian) + ABOVE_NOISE * jet.rounding;
    const curvature = freeCurvature(hessian, at.length, this.activeSet.activeNormals, margin);
    const carriers = this.activeSet.carriers();

    let defect = DefectCode.Regular;
    if (curvature.shape !== Shape.Positive)
      defect = maxNorm(hessian) > margin ? DefectCode.Ridge : DefectCode.Flat;
    else if (this.activeSet.bindingKinks().length > 0 && carriers.length === 0) defect = DefectCode.Kink;
    else if (this.newtonSteps > MOST_REGULAR_STEPS) defect = DefectCode.Degenerate;
    // A kink may be a jump, across which the value cannot be predicted.
    const top = defect !== DefectCode.Regular || this.terrain.kinks.length > 0 ? at : end;
    let value = jet.value;
    for (let k = 0; k < at.length; k++) value -= (jet.slope[k] * (top[k] - at[k])) / (2 * widths[k] || 1);

    const peak = peakAt(top, value, this.noise, defect);
    if (curvature.shape === Shape.Positive) {
      peak.freedom = curvature.directions;
      for (let k = 0; k < peak.freedom.length; k++) peak.freedom[k] *= widths[k % at.length];
    }
    if (carriers.length > 0) {
      peak.carriers = carriers;
      peak.curvature = curvatureOfG(hessian, widths);
    }
    this.arrival = peak;
    this.chooseProbes(curvature);
    return this.probe();
  }

  private chooseProbes(curvature: FreeCurvature): void {
    const region = this.terrain.region;
    const kinks = this.activeSet.bindingKinks();
    this.probes.length = 0;
    for (let k = 0; k < kinks.length; k++) {
      const normal = kinks[k].jet.slope;
      const behind = region.moved(this.at, normal, PROBE / norm(normal));
      this.addProbe(region.pullInside(behind, region.boundaries, this.terrain.x));
    }
    for (let k = 0; k < ESCAPES.length && curvature.shape === Shape.Negative; k++)
      this.addProbe(
        this.activeSet.pullInside(region.moved(this.at, curvature.directions, ESCAPES[k] * this.radius)),
      );
  }

  private addProbe(point: Vector | null): void {
    if (point && this.terrain.region.distance(point, this.at) > 0) this.probes.push(point);
  }

  private probe(): Peak | null {
    if (this.probes.length === 0) return this.arrival;
    this.trial = this.probes.shift();
    return null;
  }
}

/** The second derivatives of g in its own coordinates, from those of −g in unit ones. */
function curvatureOfG(hessian: Vector, widths: Vector): Vector {
  const d = widths.length;
  const curvature = blank(d * d);
  for (let i = 0; i < d * d; i++) curvature[i] = -hessian[i] / (widths[i % d] * widths[i / d] || 1);
  return curvature;
}
