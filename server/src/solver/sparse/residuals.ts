import { clamp } from "../vectors";
import type { Functions } from "./functions";
import type { Sizes } from "./sizes";

/** As in kernel/problem/accuracy.ts: the share of the tolerance that is aimed at, and the least share of a size that counts. */
export const AIM = 0.25;
const VANISHING = 1e-6;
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
    const { problem, program, points, rows } = functions;
    const errors = program.roundingErrors();
    let [gap, shortfall, rounding] = [0, 0, errors[functions.objective]];
    for (let k = 0; k < multipliers.length; k++) {
      const { id, equalitySide, position } = points.conditions[k];
      const value = functions.valueOf(k);
      const error = errors[rows[k]];
      gap += Math.abs(multipliers[k] * value);
      rounding += Math.abs(multipliers[k]) * error;
      if (position === null) continue;
      const size = clamp(error / Number.EPSILON, VANISHING * sizes.conditions[id], sizes.conditions[id]);
      const aim = Math.max(AIM * AIM * tolerance * Math.min(1, size), error / 2);
      shortfall = Math.max(shortfall, (equalitySide === 0 ? value : Math.abs(value)) / aim);
    }

    const adjoints = program.sweepBack(functions.lagrangian(multipliers));
    const terms = program.sweepMagnitudesBack(functions.lagrangian(multipliers.map(Math.abs)));
    const noise = gradientNoise(functions, adjoints, errors);
    let [gain, gainBeyondRounding, allTerms] = [0, 0, 0];
    for (let j = 0; j < problem.size; j++) {
      const x = program.values[j];
      const size = Math.max(Math.abs(x), sizes.variables[j]);
      const room = Math.max(0, adjoints[j] > 0 ? x - problem.lower[j] : problem.upper[j] - x);
      const slope = Math.max(0, Math.abs(adjoints[j]) - TERM_ROUNDING * terms[j]);
      if (room === 0 && !Number.isNaN(adjoints[j])) continue;
      if (room <= NEAR_BOUND * size) gap += slope * room;
      else {
        gain += slope * Math.min(size, room);
        gainBeyondRounding += Math.max(0, slope - noise[j]) * Math.min(size, room);
        allTerms += terms[j] * size;
      }
    }
    this.gap = gap + functions.norms.cost(adjoints);
    this.gapAim = AIM * tolerance * unit + 2 * rounding;
    this.shortfall = shortfall;
    const scale = unit + Math.min(allTerms, LARGEST_TERMS * unit);
    this.stationarity = gain / scale;
    this.stationarityBeyondRounding = gainBeyondRounding / scale;
  }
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
