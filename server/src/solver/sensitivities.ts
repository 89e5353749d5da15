// A param can stand anywhere: in a bound, in the end of an interval, in another param. So its sensitivity is taken from
// neighbouring solves, not from multipliers. Their slopes on either side also show where the optimum has no derivative.
import type { Model } from "../model/model";
import type { Options } from "../model/options";
import type { Result } from "../model/result";
import { shortNumber } from "./outcome/naming";
import type { SolveHooks } from "./run";
import { solveModel } from "./solve";
import { startingFrom } from "./warm-start";

/** A derivative, or a sentence on why there is none. */
export type Slope = number | { readonly reason: string };

/** The model with one number moved by a step; undefined where that is no model. */
export type Perturbation = (step: number) => Model | undefined;

/** Relative to the number's size. The smaller ones are for a kink that is near, or a number with a large offset. */
const STEPS = [1e-3, 1e-4, 1e-6, 1e-8];
/** The slopes from the two sides must agree this well, relative to their size. */
const AGREEMENT = { good: 1e-4, least: 1e-2 };
/** A difference loses three digits or more, so the neighbours are solved more tightly where that works. */
const TIGHT_TOLERANCE = 1e-10;
const SAME_OPTIMUM = 1e-6;

const REASONS = {
  noOptimum: "The solve did not end at an optimum.",
  stopped: "The run ended before it was measured.",
  size: "It sets a size, or must be a whole number.",
  noisy: "The optimum jumps here, or changes too little to be measured.",
};

/** The one-sided slopes and the central one, each from two steps. `scale` is the size that they are judged against. */
type Differences = Record<"below" | "above" | "central" | "scale" | "step", number>;

/** The options under which the solution itself is found again, and its objective then. */
interface Centre {
  readonly options: Options;
  readonly objective: number;
}

/** The optimum as a function of the model's numbers, near one solution. */
export class OptimalValue {
  private readonly deadline: number;
  private readonly centre?: Centre;

  constructor(
    private readonly model: Model,
    private readonly result: Result,
    private readonly hooks: SolveHooks,
  ) {
    this.deadline = performance.now() + 1000 * result.options.timeout;
    if (result.status !== "optimal" || result.objective === null) return;
    const local = { ...result.options, starts: 1, global: false };
    const tight = { ...local, tolerance: Math.min(local.tolerance, TIGHT_TOLERANCE), certify: false };
    for (const options of [tight, { ...local, certify: false }, local]) {
      const objective = this.optimumOf(model, options);
      const allowed = SAME_OPTIMUM * Math.abs(objective) + 10 * local.tolerance;
      if (!(Math.abs(objective - result.objective) <= allowed)) continue;
      this.centre = { options, objective };
      break;
    }
  }

  /** `size` is that of the number which `modelAt` moves. */
  slope(modelAt: Perturbation, size: number): Slope {
    const { centre } = this;
    if (!centre) return { reason: this.isStopped() ? REASONS.stopped : REASONS.noOptimum };
    const tried: Differences[] = [];
    let reason = REASONS.noisy;
    for (const step of STEPS.map((share) => share * size)) {
      if (this.isStopped()) return { reason: REASONS.stopped };
      const models = [-2, -1, 1, 2].map((multiple) => modelAt(multiple * step));
      if (models.every((model) => model?.start.length !== this.model.start.length))
        return { reason: REASONS.size };
      const changes = models.map((model) => this.changeIn(model, centre));
      if (changes.some(Number.isNaN)) {
        reason = `The model has no optimum just ${changes.slice(0, 2).some(Number.isNaN) ? "below" : "above"} this value.`;
        continue;
      }
      const isFlat = changes.every((change) => Math.abs(change) <= 1e-12 * Math.abs(centre.objective));
      if (isFlat) return 0;
      const [earlier, latest] = [tried.at(-1), differencesOf(changes, step)];
      if (disagreement(latest) <= AGREEMENT.good) return slopeOf(latest);
      if (earlier && haveSameSides(earlier, latest) && disagreement(latest) > AGREEMENT.least) {
        const [below, above] = [latest.below, latest.above].map((side) => shortNumber(slopeOf(latest, side)));
        return { reason: `The optimum has a kink here: its slope is ${below} below and ${above} above.` };
      }
      tried.push(latest);
    }
    if (this.isStopped()) return { reason: REASONS.stopped };
    const [best] = tried.toSorted((a, b) => disagreement(a) - disagreement(b));
    if (best && disagreement(best) <= AGREEMENT.least) return slopeOf(best);
    return tried.length > 0 && this.isNoise(tried[0], centre) ? 0 : { reason };
  }

  private readonly isStopped = () => performance.now() > this.deadline || Boolean(this.hooks.isCancelled?.());

  private changeIn(model: Model | undefined, { options, objective }: Centre): number {
    return model ? this.optimumOf(model, options) - objective : NaN;
  }

  /** Whether the optimum moved no more than the solver's own error does. */
  private isNoise({ scale, step }: Differences, { options, objective }: Centre): boolean {
    return scale * step <= 10 * options.tolerance * Math.max(Math.abs(objective), options.tolerance);
  }

  /** The whole-number variables keep their values, as they do under any change that is small enough. */
  private optimumOf(model: Model, options: Options): number {
    const started = startingFrom(model, this.result.variables);
    const [lower, upper] = [[...model.lower], [...model.upper]];
    const variables = model.variables.map((block, k) => {
      const end = block.isInteger ? (model.variables[k + 1]?.first ?? lower.length) : block.first;
      for (let i = block.first; i < end; i++) lower[i] = upper[i] = started.start[i];
      return { ...block, isInteger: false };
    });
    const ownStart = model.start.map((value, i) => (lower[i] === upper[i] ? lower[i] : value));
    for (const start of [started.start, ownStart]) {
      const fixed = { ...model, variables, lower, upper, start, shown: [] };
      const { status, objective } = solveModel(fixed, options, { isCancelled: this.isStopped });
      // A start that is all but optimal can leave no step by which to show it.
      if (status !== "inaccurate") return status === "optimal" ? (objective ?? NaN) : NaN;
    }
    return NaN;
  }
}

function differencesOf([farBelow, below, above, farAbove]: number[], step: number): Differences {
  const sides = { below: (farBelow - 4 * below) / (2 * step), above: (4 * above - farAbove) / (2 * step) };
  return {
    ...sides,
    central: (8 * (above - below) - (farAbove - farBelow)) / (12 * step),
    scale: Math.max(...[sides.below, sides.above, farBelow / step, farAbove / step].map(Math.abs)),
    step,
  };
}

function disagreement({ below, above, scale }: Differences): number {
  return Math.abs(above - below) / scale;
}

function haveSameSides(a: Differences, b: Differences): boolean {
  return Math.abs(a.below - b.below) + Math.abs(a.above - b.above) <= AGREEMENT.least * b.scale;
}

/** What is lost among the errors of the differences is 0. */
function slopeOf({ below, above, central, scale }: Differences, slope?: number): number {
  const size = slope === undefined ? Math.max(Math.abs(below), Math.abs(above)) : Math.abs(slope);
  return size <= AGREEMENT.good * scale ? 0 : (slope ?? central);
}
