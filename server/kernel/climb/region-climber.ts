import { freeCurvature, FreeCurvature } from "../algebra/curvature";
import { DefectCode, Shape } from "../codes";
import { Jet } from "../tape/derivatives";
import { blank, maxNorm, norm, Vector } from "../vectors";
import { Fence, FLATNESS } from "./fence";
import { isUndefined, Peak, PREDICTABLE_RISE } from "./peak";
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
 * Trust-region SQP over several indices, with every point inside the region. A crease that defeats a step becomes one
 * more wall, so that the climb converges as fast along a kink as along a curved edge.
 * It minimises −g, and works in unit coordinates.
 */
export class RegionClimber {
  private best: Jet | null = null;
  private at: Vector;
  private readonly fence: Fence;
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
    this.fence = new Fence(terrain);
  }

  /** Takes the function at `trial`, and returns the peak once it is there. */
  advance(jet: Jet): Peak | null {
    const region = this.terrain.region;
    const best = this.best;
    const isProbing = this.arrival !== null;
    if (isUndefined(jet.value)) return new Peak(this.trial, jet.value, 0, DefectCode.Regular);
    const length = region.distance(this.trial, this.at);
    const leastGain = isProbing ? 4 * this.noise + f64.MIN_VALUE : -this.noise;
    if (best && !(jet.value >= best.value + leastGain)) {
      if (isProbing) return this.probe();
      this.newtonSteps = 0;
      if (!this.fence.wallIn(this.at, this.trial)) this.radius = Math.min(this.radius, length) / 4;
      return this.plan(best);
    }
    if (length > this.radius / 2) this.radius = Math.min(1, 2 * this.radius);
    if (isProbing) this.fence.forgetCreases();
    region.toUnit(jet, -1);
    this.at = this.trial;
    this.best = jet;
    this.arrival = null;
    return this.plan(jet);
  }

  private plan(jet: Jet): Peak | null {
    const fence = this.fence;
    for (
      ;
      this.steps++ < MOST_STEPS && this.radius > SMALLEST_STEP && jet.value > -Infinity;
      this.radius /= 4
    ) {
      const stride = fence.plan(this.at, jet, this.radius);
      if (!stride) break;
      const length = maxNorm(stride.step);
      const end = fence.land(this.at, stride);
      const isShort = length <= Math.min(SHORT_STEP, this.radius / 2);
      this.noise = jet.rounding + fence.noise();
      if (length <= SMALLEST_STEP || stride.rise <= (isShort ? PREDICTABLE_RISE : 1) * this.noise)
        return this.arrive(jet, end && isShort ? end : this.at);
      if (!end) continue;
      this.newtonSteps = length < this.radius / 2 ? this.newtonSteps + 1 : 0;
      this.trial = end;
      return null;
    }
    return new Peak(this.at, jet.value, jet.rounding, DefectCode.Kink);
  }

  /** A stationary point is a peak unless it is a saddle, or the function goes on rising behind a crease. */
  private arrive(jet: Jet, end: Vector): Peak | null {
    const widths = this.terrain.region.widths;
    const at = this.at;
    const hessian = this.fence.hessian(jet);
    const margin = FLATNESS * maxNorm(hessian) + PREDICTABLE_RISE * jet.rounding;
    const curvature = freeCurvature(hessian, at.length, this.fence.activeNormals, margin);
    const carriers = this.fence.carriers();

    let defect = DefectCode.Regular;
    if (curvature.shape !== Shape.Positive)
      defect = maxNorm(hessian) > margin ? DefectCode.Ridge : DefectCode.Flat;
    else if (this.fence.bindingCreases().length > 0 && carriers.length === 0) defect = DefectCode.Kink;
    else if (this.newtonSteps > MOST_REGULAR_STEPS) defect = DefectCode.Degenerate;
    // A crease may be a jump, across which the value cannot be predicted.
    const top = defect !== DefectCode.Regular || this.terrain.creases.length > 0 ? at : end;
    let value = jet.value;
    for (let k = 0; k < at.length; k++) value -= (jet.slope[k] * (top[k] - at[k])) / (2 * widths[k] || 1);

    const peak = new Peak(top, value, this.noise, defect);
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
    const creases = this.fence.bindingCreases();
    this.probes.length = 0;
    for (let k = 0; k < creases.length; k++) {
      const normal = creases[k].jet.slope;
      const behind = region.moved(this.at, normal, PROBE / norm(normal));
      this.addProbe(region.pullInside(behind, region.walls, this.terrain.x));
    }
    for (let k = 0; k < ESCAPES.length && curvature.shape === Shape.Negative; k++)
      this.addProbe(
        this.fence.pullInside(region.moved(this.at, curvature.directions, ESCAPES[k] * this.radius)),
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
