import { DefectCode } from "../codes";
import { Peak } from "../generated/records";
import { Jet } from "../tape/derivatives";
import { clamp } from "../vectors";
import { ABOVE_NOISE, NEGLIGIBLE_RISE, isUndefined, peakAt } from "./peak";

// Bisection reaches the last bit within about 60 steps, unless the maximiser is next to 0.
const MOST_STEPS = 120;
// Newton's method needs more steps than this in a row only where the curvature vanishes at the maximiser.
const MOST_REGULAR_STEPS = 9;
// With a Newton step below this share of the reach, the third derivative cannot matter.
const SHORT_STEP = 1e-4;

/** Newton's method on the slope along one index, safeguarded by a bracket, which also closes in on kinks and jumps. */
export class LineClimber {
  private best: Jet | null = null;
  private at: f64 = 0;
  private low: f64;
  private high: f64;
  private reach: f64;
  private steps: i32 = 0;
  private newtonSteps: i32 = 0;
  /** The function at the ends of the bracket, where the climb has been there. */
  private lowJet: Jet | null = null;
  private highJet: Jet | null = null;
  private hasSample: bool = false;
  private sampleAt: f64 = 0;
  private sampleValue: f64 = 0;

  /** The index runs from `first` to `last`. `trial` is where the climb wants the function next. */
  constructor(
    private readonly first: f64,
    private readonly last: f64,
    public trial: f64,
    private readonly firstReach: f64,
  ) {
    this.reach = firstReach;
    this.low = first;
    this.high = last;
  }

  /** For a start among samples: the highest of them, and its neighbours, between which a maximiser lies. */
  knowSample(at: f64, value: f64, low: f64, high: f64): void {
    this.hasSample = true;
    this.sampleAt = at;
    this.sampleValue = value;
    this.low = low;
    this.high = high;
  }

  /** Takes the function at `trial`, and returns the peak once it is there. */
  advance(jet: Jet): Peak | null {
    const best = this.best;
    const trial = this.trial;
    if (isUndefined(jet.value)) return peakAt([trial], jet.value, 0, DefectCode.Regular);
    if (!best && this.hasSample && trial !== this.sampleAt && jet.value < this.sampleValue - jet.rounding) {
      this.trial = this.sampleAt;
      return null;
    }
    if (best && jet.value < best.value - best.rounding) {
      this.closeBracket(trial, jet, trial > this.at);
      this.newtonSteps = 0;
      return this.plan(best);
    }
    if (best) this.closeBracket(this.at, best, trial < this.at);
    this.at = trial;
    this.best = jet;
    return this.plan(jet);
  }

  private closeBracket(at: f64, jet: Jet, isHighEnd: bool): void {
    if (isHighEnd) {
      this.high = at;
      this.highJet = jet;
    } else {
      this.low = at;
      this.lowJet = jet;
    }
  }

  private plan(jet: Jet): Peak | null {
    const at = this.at;
    const slope = jet.slope[0] || 0;
    const curvature = jet.curvature[0] || 0;
    // At the bottom of a dip, as at the end of a symmetric function, the slope says nothing about the way up.
    const wider = Math.min(this.reach, Math.max(this.high - at, at - this.low));
    const upward = 4 * Math.abs(slope) < curvature * wider ? this.high - at > at - this.low : slope > 0;
    const room = upward ? this.high - at : at - this.low;
    const newton = curvature < 0 && curvature > -Infinity ? -slope / curvature : NaN;
    const rise = (slope * newton) / 2;
    const isShort = Math.abs(newton) <= SHORT_STEP * this.firstReach;

    if (Math.abs(newton) <= room) {
      const hasArrived = rise <= (isShort ? 1 : NEGLIGIBLE_RISE) * jet.rounding || at + newton === at;
      if (hasArrived) return this.smoothPeak(jet, at + newton, jet.value + Math.min(rise, jet.rounding));
    }
    if (room === 0 && at === (upward ? this.last : this.first))
      return this.peak(jet, this.isFlat(jet) ? DefectCode.Flat : DefectCode.Regular);
    const stride = Math.min(room, this.reach);
    const mostRise = Math.abs(slope) * room + Math.max(0, curvature) * room * room;
    const isExhausted = ++this.steps > MOST_STEPS || at + stride / 2 === at || at - stride / 2 === at;
    if (isExhausted || mostRise <= jet.rounding / 4)
      return this.peak(jet, this.isFlat(jet) ? DefectCode.Flat : DefectCode.Kink);

    const isNewton = Math.abs(newton) < stride;
    this.newtonSteps = isNewton ? this.newtonSteps + 1 : 0;
    this.trial = isNewton ? at + newton : this.safeguardedTrial(jet, upward, room);
    return null;
  }

  private safeguardedTrial(jet: Jet, upward: bool, room: f64): f64 {
    const reach = this.reach;
    const sign: f64 = upward ? 1 : -1;
    const far = upward ? this.highJet : this.lowJet;
    this.reach *= 2;
    if (!far && !this.hasSample && room <= reach) return upward ? this.high : this.low;
    // The two tangents meet near a kink. At a jump they say nothing, so every third step is a bisection.
    const meeting = far
      ? (far.value - jet.value - sign * far.slope[0] * room) / (sign * (jet.slope[0] - far.slope[0]))
      : NaN;
    const isTrusted = this.steps % 3 !== 0 && meeting > -room / 2 && meeting < room;
    return this.at + sign * (isTrusted ? Math.max(meeting, room / 1024) : Math.min(room / 2, reach));
  }

  private smoothPeak(jet: Jet, at: f64, value: f64): Peak {
    if (this.isFlat(jet)) return this.peak(jet, DefectCode.Flat);
    if (this.newtonSteps > MOST_REGULAR_STEPS) return this.peak(jet, DefectCode.Degenerate);
    const peak = peakAt([clamp(at, this.first, this.last)], value, jet.rounding, DefectCode.Regular);
    peak.freedom = [1 / Math.sqrt(-jet.curvature[0])];
    return peak;
  }

  private peak(jet: Jet, defect: DefectCode): Peak {
    return peakAt([this.at], jet.value, jet.rounding, defect);
  }

  private isFlat(jet: Jet): bool {
    const span = this.last - this.first;
    const change = Math.abs(jet.slope[0]) * span + Math.abs(jet.curvature[0]) * span * span;
    return span > 0 && change <= ABOVE_NOISE * jet.rounding;
  }
}
