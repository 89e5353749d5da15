// Adaptive Gauss quadrature for several curves at once. A panel that is not accurate enough gets more points, and then
// is halved. Its error is estimated against the longest rule on its two parts.

import type { Curve, Measure } from "./curve";
import { pointsIn, type Panel } from "./gauss";

/** A curve, with the error that is wanted of its integral, as a share of the integral of its modulus. */
export interface Demand {
  readonly curve: Curve;
  readonly aim: number;
}

export interface Fit {
  readonly panels: readonly Panel[];
  /** Per curve, the best estimate of its integral. */
  readonly measures: readonly Measure[];
  /** The estimated error, as a multiple of the aim. Not finite where a curve is not. */
  readonly excess: number;
  /** Where most of it lies. */
  readonly worst: Panel;
}

/** Even, so that a pole at the centre of a panel is no point of its rule. */
const LADDER = [2, 4, 6, 10, 14, 20];
export const LONGEST_RULE = LADDER[LADDER.length - 1];
/** Rounding excuses nothing in a panel below this share of the interval, where it would hide a pole. */
const NARROW = 1e-6;
/** The change of variable is kept if it gains this factor. */
const SINGULAR_GAIN = 8;
/** The least width of a panel, as a share of its distance from 0, and of the interval. */
const [FINEST_RELATIVE, FINEST] = [2 ** -34, 1e-150];

interface Trial {
  readonly panel: Panel;
  readonly references: readonly Measure[];
  readonly errors: readonly number[];
  readonly isFinal?: true;
}

/** `cuts` hold the ends of the interval, and the places at which the curves may be singular. */
export function fitPanels(
  demands: readonly Demand[],
  cuts: readonly number[],
  fewestPoints: number,
  mostPoints: number,
): Fit {
  const length = cuts[cuts.length - 1] - cuts[0];
  const ends = new Set(cuts);
  let measures: Measure[] = [];

  function attempt(
    panel: Panel,
    references = demands.map(({ curve }) => curve.measure(partsOf(panel))),
  ): Trial {
    const errors = demands.map(({ curve }, k) => {
      const { value, noise } = curve.measure([panel]);
      const isNarrow = panel.high - panel.low < NARROW * length;
      const excuse = isNarrow ? 4 * Number.EPSILON * references[k].size : noise + references[k].noise;
      return Math.max(Math.abs(value - references[k].value) - excuse, 0);
    });
    return { panel, references, errors };
  }

  function excessOf({ errors }: Trial): number {
    return errors.reduce(
      (most, error, k) => Math.max(most, error === 0 ? 0 : error / (demands[k].aim * measures[k].size)),
      0,
    );
  }

  function improve(trial: Trial): Trial[] {
    const { panel } = trial;
    const { low, high } = panel;
    const points = LADDER.find((count) => count > panel.points);
    if (points) return [attempt({ ...panel, points }, [...trial.references])];
    for (const singularEnd of panel.singularEnd ? [] : (["low", "high"] as const)) {
      const mapped = ends.has(panel[singularEnd]) && attempt({ ...panel, singularEnd });
      if (mapped && SINGULAR_GAIN * excessOf(mapped) < excessOf(trial)) return [mapped];
    }
    const isDivisible = high - low > Math.max(FINEST_RELATIVE * Math.max(-low, high), FINEST * length);
    const parts = isDivisible ? partsOf(panel).map((part) => attempt({ ...part, points: firstPoints })) : [];
    const isLost = high - low < NARROW * length && parts.some((part) => !Number.isFinite(excessOf(part)));
    return isDivisible && !isLost ? parts : [{ ...trial, isFinal: true }];
  }

  const firstPoints = fewestPoints === LONGEST_RULE && demands.length === 1 ? LONGEST_RULE : LADDER[1];
  let trials = cuts.slice(1).map((high, k) => attempt({ low: cuts[k], high, points: fewestPoints }));
  for (;;) {
    measures = demands.map((_, k) => total(trials.map(({ references }) => references[k])));
    const excesses = trials.map(excessOf);
    const excess = excesses.reduce((sum, each) => sum + each);
    const isDue = (k: number) => !trials[k].isFinal && excesses[k] * trials.length > 1;
    const panels = trials.map(({ panel }) => panel);
    const isFinite = measures.every(({ size }) => size < Infinity);
    if (!(excess > 1) || !isFinite || pointsIn(panels) > mostPoints || !trials.some((_, k) => isDue(k))) {
      const worst = excesses.reduce(
        (worst, each, k) => (each <= excesses[worst] || Number.isNaN(excesses[worst]) ? worst : k),
        0,
      );
      return { panels, measures, excess: isFinite ? excess : NaN, worst: panels[worst] };
    }
    trials = trials.flatMap((trial, k) => (isDue(k) ? improve(trial) : [trial]));
  }
}

function partsOf({ low, high, singularEnd }: Panel): Panel[] {
  const share = singularEnd === "low" ? 1 / 4 : singularEnd === "high" ? 3 / 4 : 1 / 2;
  const middle = (1 - share) * low + share * high;
  return [
    { low, high: middle, points: LONGEST_RULE, singularEnd: singularEnd === "low" ? singularEnd : undefined },
    {
      low: middle,
      high,
      points: LONGEST_RULE,
      singularEnd: singularEnd === "high" ? singularEnd : undefined,
    },
  ];
}

function total(measures: readonly Measure[]): Measure {
  const sum = (part: keyof Measure) => measures.reduce((sum, measure) => sum + measure[part], 0);
  return { value: sum("value"), size: sum("size"), noise: sum("noise") };
}
