import { AIM, VANISHING } from "../../../kernel/tolerances";
import { clamp } from "../vectors";
import { setMagnitudes } from "./algebra/lists";
import type { Functions } from "./functions";
import type { Sizes } from "./sizes";

// In units of a variable's size: this near a bound, the bound holds it back.
const NEAR_BOUND = 1e-4;
// The terms that cancel in the gradient count for no more than this many times the objective.
const LARGEST_TERMS = 3;
// A residual below this share of its terms is no more than a change in their last digits.
const TERM_ROUNDING = 1e-13;

/** How nearly a point and its multipliers meet the optimality conditions of a finite problem, in any units. */
export class Residuals {
  /** The most that moving every variable by its size could gain, relative to the objective. */
  readonly stationarity: number;
  /** The same without what the rounding of x explains, which is much where the Hessian is ill-conditioned. */
  readonly stationarityBeyondRounding: number;
  /** The duality gap, and the one that is aimed at. */
  readonly gap: number;
  readonly gapAim: number;
  /** The largest violation, in units of the one aimed at. A maximum in the objective counts towards the gap instead. */
  readonly shortfall: number;

  /** The functions must have been evaluated and differentiated at x. An objective far below `unit` counts as 0. */
  constructor(
    functions: Functions,
    sizes: Sizes,
    multipliers: Float64Array,
    unit: number,
    tolerance: number,
  ) {
    const { program } = functions;
    const errors = program.roundingErrors();
    const { gap, shortfall, rounding } = primalResiduals(functions, sizes, multipliers, errors, tolerance);
    const adjoints = program.sweepBack(functions.lagrangian(multipliers));
    const magnitudes = setMagnitudes(new Float64Array(multipliers.length), 1, multipliers);
    const terms = program.sweepMagnitudesBack(functions.lagrangian(magnitudes));
    const dual = dualResiduals(functions, sizes, adjoints, terms, gradientNoise(functions, adjoints, errors));
    this.gap = gap + dual.gap + functions.norms.cost(adjoints);
    this.gapAim = AIM * tolerance * unit + 2 * rounding;
    this.shortfall = shortfall;
    const scale = unit + Math.min(dual.allTerms, LARGEST_TERMS * unit);
    this.stationarity = dual.gain / scale;
    this.stationarityBeyondRounding = dual.gainBeyondRounding / scale;
  }
}

function primalResiduals(
  { program: { values }, points: { conditions }, rows, objective }: Functions,
  sizes: Sizes,
  multipliers: Float64Array,
  errors: Float64Array,
  tolerance: number,
) {
  const sums = { gap: 0, shortfall: 0, rounding: errors[objective] };
  for (let k = 0; k < multipliers.length; k++) {
    const value = values[rows[k]];
    const error = errors[rows[k]];
    sums.gap += Math.abs(multipliers[k] * value);
    sums.rounding += Math.abs(multipliers[k]) * error;
    const { id, equalitySide, position } = conditions[k];
    const excess = equalitySide === 0 ? value : Math.abs(value);
    if (position === null || excess <= 0) continue;
    const size = clamp(error / Number.EPSILON, VANISHING * sizes.atLimit[id], sizes.conditions[id]);
    const aim = Math.max(AIM * AIM * tolerance * Math.min(1, size), error / 2);
    sums.shortfall = Math.max(sums.shortfall, excess / aim);
  }
  return sums;
}

/** What moving each variable down its slope could gain. That of one near a bound counts towards the gap. */
function dualResiduals(
  { problem: { lower, upper }, program: { values } }: Functions,
  sizes: Sizes,
  slopes: Float64Array,
  terms: Float64Array,
  noise: Float64Array,
) {
  const sums = { gap: 0, gain: 0, gainBeyondRounding: 0, allTerms: 0 };
  for (let j = 0; j < lower.length; j++) {
    const x = values[j];
    const size = Math.max(Math.abs(x), sizes.variables[j]);
    const room = Math.max(0, slopes[j] > 0 ? x - lower[j] : upper[j] - x);
    const slope = Math.max(0, Math.abs(slopes[j]) - TERM_ROUNDING * terms[j]);
    if (room === 0 && !Number.isNaN(slopes[j])) continue;
    if (room <= NEAR_BOUND * size) sums.gap += slope * room;
    else {
      sums.gain += slope * Math.min(size, room);
      sums.gainBeyondRounding += Math.max(0, slope - noise[j]) * Math.min(size, room);
      sums.allTerms += terms[j] * size;
    }
  }
  return sums;
}

/** Per variable, how far the rounding errors in the operands of nonlinear steps move the Lagrangian's gradient. */
function gradientNoise({ program }: Functions, adjoints: Float64Array, errors: Float64Array): Float64Array {
  const { nonlinear, curvatures } = program;
  const { starts, operands } = program.steps;
  const noise = new Float64Array(errors.length);
  for (let i = 0; i < nonlinear.length; i++) {
    const node = nonlinear[i];
    const a = operands[starts[node]];
    const b = operands[starts[node + 1] - 1];
    const weight = Math.abs(adjoints[node]);
    const cross = Math.abs(curvatures[3 * i + 1]);
    if (!(weight * (Math.abs(curvatures[3 * i]) + cross) < Infinity)) continue;
    noise[a] += weight * (Math.abs(curvatures[3 * i]) * errors[a] + cross * errors[b]);
    noise[b] += weight * (cross * errors[a] + Math.abs(curvatures[3 * i + 2]) * errors[b]);
  }
  return nonlinear.length > 0 ? program.sweepMagnitudesBack(noise) : noise;
}
