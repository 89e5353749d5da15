// The series of a long sum of sines and cosines, made in one pass and without a model for each term.
import { Basis } from "./basis";
import { magnitude, middleOf, mignitude, type Interval } from "./interval";
import { MATH_ERROR, UNIT } from "./rounding";
import { MOST_TERMS, NEGLIGIBLE, type Series } from "./series";
import { TaylorModel, inflate, radiusOf } from "./taylor";

/** weight · cos(rate · u + phase), or the same with the sine. */
export interface Wave {
  readonly isSine: boolean;
  readonly weight: Interval;
  readonly rate: Interval;
  readonly phase: Interval;
}

/** The roundings that separate one term of a wave's series from the next, at most. */
const ROUNDINGS_PER_TERM = 4;
const FIELDS = 6;

export class WaveSum {
  /** A bound on its absolute value. */
  readonly amplitude: number;
  /** Per wave, the middle and the radius of its weight, its rate and its phase. */
  private readonly numbers: Float64Array;

  constructor(readonly waves: readonly Wave[]) {
    this.amplitude = inflate(waves.reduce((sum, { weight }) => sum + magnitude(weight), 0));
    this.numbers = new Float64Array(FIELDS * waves.length);
    waves.forEach(({ weight, rate, phase }, k) =>
      [weight, rate, phase].forEach((part, i) =>
        this.numbers.set([middleOf(part), radiusOf(part)], FIELDS * k + 2 * i),
      ),
    );
  }

  readonly series: Series = (centre, radius) => {
    const { waves, numbers } = this;
    const basis = Basis.line(0, MOST_TERMS - 1);
    const terms = basis.zeros();
    let error = 0;
    for (let k = 0, at = 0; k < waves.length; k++, at += FIELDS) {
      const weight = numbers[at];
      const turn = numbers[at + 2] * centre;
      const angle = turn + numbers[at + 4];
      const reach = numbers[at + 2] * radius;
      // No slope of a wave exceeds 1, so an error in its angle is at most that in its value.
      const slip =
        numbers[at + 3] * (Math.abs(centre) + radius) +
        numbers[at + 5] +
        UNIT * (Math.abs(turn) + Math.abs(reach) + (numbers[at + 4] === 0 ? 0 : Math.abs(angle)));
      let now = waves[k].isSine ? Math.sin(angle) : Math.cos(angle);
      let next = waves[k].isSine ? Math.cos(angle) : -Math.sin(angle);
      let factor = weight;
      let rounding = 0;
      const least = NEGLIGIBLE * Math.abs(weight);
      for (let j = 0; j < MOST_TERMS && Math.abs(factor) > least; j++) {
        const term = factor * now;
        terms[j] += term;
        rounding += Math.abs(terms[j]) + (MATH_ERROR / UNIT + 1 + ROUNDINGS_PER_TERM * j) * Math.abs(term);
        factor *= reach / (j + 1);
        const after = -now;
        now = next;
        next = after;
      }
      // What is left of the factor is Lagrange's remainder.
      error += Math.abs(weight) * slip + numbers[at + 1] + Math.abs(factor) + UNIT * rounding;
    }
    return new TaylorModel(basis, terms, error);
  };

  /** The sum of the waves' magnitudes, each where it is least while u is within a range. An estimate. */
  leastTerms(u: Interval): number {
    const [centre, radius] = [middleOf(u), radiusOf(u)];
    return this.waves.reduce((sum, { isSine, weight, rate, phase }) => {
      const angle = middleOf(rate) * centre + middleOf(phase);
      const least = Math.abs(isSine ? Math.sin(angle) : Math.cos(angle)) - magnitude(rate) * radius;
      return least > 0 ? sum + mignitude(weight) * least : sum;
    }, 0);
  }
}
