// Panels for an integral that depends on variables or on other indices, chosen at samples of those.

import { dependentsOf } from "../dependence";
import { encloseIntegral } from "../enclosure";
import type { Folding } from "../folding";
import { samplesIn, sidesOf, weyl, type Sample, type Setting } from "../setting";
import { fitPanels, type Demand } from "./adaptive";
import type { Panel } from "./gauss";
import type { Integrand } from "./integrand";
import { withCuts } from "./knots";

/** As shares of the integral of the modulus. Each point at a kink that moves with x costs the solver a variable. */
const [AIM, AIM_WITH_KINKS] = [1e-13, 1e-11];
const MOST_POINTS = 1500;
const MOST_NODES = 300_000;
/** A guess at x that needs more points than this, beside the knots, is taken to be a bad one. */
const MOST_POINTS_FOR_GUESS = 400;
/** Where a kink may lie anywhere, the panels are even: so many if it moves with x, and if with another index. */
const [EVEN_PANELS, EVEN_PANELS_FOR_INDEX] = [8, 96];

/** Undefined until the ranges of the other indices and the start of the variables are known. */
export function sampledPanels(
  g: Folding,
  integrand: Integrand,
  setting: Setting,
): readonly Panel[] | undefined {
  const { graph } = g;
  const { wanted, outerIndices, knots } = integrand;
  const { axes, start = [], answers = [] } = setting;
  const hasVariables = graph.degree(wanted.integrand) > 0;
  if ((hasVariables && !setting.start) || !sidesOf(graph, outerIndices, axes, start)) return undefined;
  const samplesAt = (x: ArrayLike<number>) =>
    samplesIn(outerIndices, sidesOf(graph, outerIndices, axes, x)!, x);
  const moving = knots.unresolved.map(({ argument }) => argument);
  const evenly = (count: number) =>
    withCuts(
      knots.cuts,
      Array.from({ length: count }, (_, k) => wanted.low + ((wanted.high - wanted.low) * k) / count),
    );
  const plainPanels = (cuts: readonly number[], points: number) =>
    cuts.slice(1).map((high, k) => ({ low: cuts[k], high, points }));
  if (moving.some((id) => outerIndices.some((index) => dependentsOf(graph, id, index).size > 0)))
    return plainPanels(evenly(EVEN_PANELS_FOR_INDEX), 4);
  const hasKinks = moving.some((id) => graph.degree(id) > 0);

  let cuts = withCuts(hasKinks ? evenly(EVEN_PANELS) : knots.cuts, setting.cuts?.get(wanted.index) ?? []);
  const demands: Demand[] = [];
  const add = (sample: Sample, isGuess: boolean) => {
    const demand = { curve: integrand.curveAt(sample), aim: hasKinks ? AIM_WITH_KINKS : AIM };
    const own = withCuts(
      cuts,
      outerIndices.length > 0 && demands.length > 0 ? [] : integrand.searchedCuts(demand.curve),
    );
    const { excess, measures } = fitPanels([demand], own, 10, MOST_POINTS_FOR_GUESS + 10 * own.length);
    if (Number.isNaN(excess) || (isGuess && excess > 1)) return;
    cuts = own;
    if (demands.push(demand) > 1) return;
    // Gauss's points may all miss a narrow peak. An enclosure cannot.
    const [{ value, size }] = measures;
    const enclosure = encloseIntegral(g, integrand, sample, size);
    const miss = Math.max(enclosure.range.low - value, value - enclosure.range.high);
    if (excess <= 1 && miss > AIM_WITH_KINKS * size) cuts = withCuts(cuts, enclosure.cuts);
  };
  for (const x of answers.toReversed()) for (const sample of samplesAt(x)) add(sample, false);
  const guesses = hasKinks ? [] : hasVariables ? [displaced(start, setting), start] : [start];
  for (const x of guesses) for (const sample of samplesAt(x)) add(sample, hasVariables);

  // A few points to spare often save solving again.
  const fewest = !hasVariables || cuts.length > 2 ? 4 : axes.length > 0 ? 10 : 20;
  if (demands.length === 0) return plainPanels(cuts, Math.max(fewest, 6));
  const most = Math.min(MOST_POINTS + fewest * knots.cuts.length, MOST_NODES / integrand.size);
  return fitPanels(demands, cuts, fewest, most).panels;
}

/** At the start an integrand is often too plain to show what it needs, as exp(0) is. */
function displaced(start: readonly number[], { lower, upper }: Setting): number[] {
  return start.map((value, i) => {
    const moved = value + (Math.abs(value) || 1) * (0.25 + weyl(i, 0));
    return Math.min(Math.max(moved, lower?.[i] ?? -Infinity), upper?.[i] ?? Infinity);
  });
}
