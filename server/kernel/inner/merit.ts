import { Row } from "../finite/finite-problem";
import { Evaluation } from "../generated/records";
import { pow } from "../host";
import { Reader, Writer } from "../message";
import { Vector, zeros } from "../vectors";

// A penalty must exceed its condition's multipliers for the merit function to be exact.
const SAFETY = 1.5;
// Whatever its multipliers, a condition is charged this share of its natural price, and in full while it has none.
const LEAST_SHARE = 0.05;
// A penalty that has to rise by this factor had been let fall too far.
const SHARP_RISE: f64 = 4;

/**
 * f + Σ ρ·max(0, the worst value of a condition), with one penalty ρ per condition, so that their units do not
 * matter.
 */
export class Merit {
  /** `noise` is the change in merit that rounding can cause near the last point of `update`. */
  constructor(
    public noise: f64,
    private readonly penalties: Vector,
    private readonly sharpRises: Vector,
  ) {}

  static read(reader: Reader): Merit {
    return new Merit(reader.number(), reader.counted(), reader.counted());
  }

  write(writer: Writer): Writer {
    return writer.number(this.noise).counted(this.penalties).counted(this.sharpRises);
  }

  /** `slope` and `spreads` are the changes in f and in each condition over a unit step; their ratio is a price. */
  update(rows: Row[], objectiveRounding: f64, slope: f64, spreads: Vector): void {
    const penalties = this.penalties;
    const sums = zeros(penalties.length);
    const roundings = zeros(penalties.length);
    this.noise = objectiveRounding;
    for (let j = 0; j < rows.length; j++) {
      const row = rows[j];
      const id = row.condition.id;
      sums[id] += row.multiplier;
      this.noise += row.multiplier * row.rounding;
      if (row.multiplier > 0 || row.value > -row.rounding)
        roundings[id] = Math.max(roundings[id], row.rounding);
    }
    for (let id = 0; id < penalties.length; id++) {
      const price = spreads[id] > 0 ? slope / spreads[id] : 0;
      const needed = Math.max(SAFETY * sums[id], (roundings[id] > 0 ? LEAST_SHARE : 1) * price);
      // As in Powell's rule, a penalty rises at once and falls by degrees: ever more slowly, lest the iterates cycle.
      if (needed > SHARP_RISE * penalties[id]) this.sharpRises[id]++;
      const rate = Math.min(0.5, 2 / (this.sharpRises[id] * this.sharpRises[id]));
      penalties[id] = needed >= penalties[id] ? needed : penalties[id] * pow(needed / penalties[id], rate);
      this.noise += penalties[id] * roundings[id];
    }
  }

  penalty(at: Evaluation): f64 {
    let sum: f64 = 0;
    for (let id = 0; id < at.worst.length; id++)
      if (!(at.worst[id] <= 0)) sum += this.penalties[id] * at.worst[id];
    return sum;
  }

  /** How much better `to` is than `from`; −∞ where it is undefined. */
  gain(from: Evaluation, to: Evaluation): f64 {
    // The tangent of a violated log(x) <= c leads to x = 0, from where no slope shows the way back.
    for (let id = 0; id < to.worst.length; id++)
      if (to.worst[id] === -Infinity && from.worst[id] > 0) return -Infinity;
    const gain = from.objective - to.objective + (this.penalty(from) - this.penalty(to));
    return isFinite(gain) ? gain : -Infinity;
  }
}
