// Panels for an integral that depends on variables or on other indices, chosen at samples of those.

import type { Panel } from "../../expression/node";
import { dependentsOf } from "../dependence";
import { encloseIntegral } from "../enclosure";
import type { Folding } from "../folding";
import { samplesIn, sidesOf, weyl, type Sample, type Setting } from "../setting";
import { fitPanels, type Demand } from "./adaptive";
import type { Integrand } from "./integrand";
import { withCuts } from "./knots";
import { clusteredCuts, evenCuts } from "./moving-kinks";

/** As shares of the integral of the modulus. Each point at a kink that moves with x costs the solver a variable. */
const [AIM, AIM_WITH_KINKS] = [1e-13, 1e-11];
const MOST_POINTS = 1500;
const MOST_NODES = 300_000;
/** A guess at x that needs more points than this, beside the knots, is taken to be a bad one. */
const MOST_POINTS_FOR_GUESS = 150;
/** Where a kink moves with another index, it may lie anywhere, and there are so many even panels. */
const PANELS_FOR_KINK_ANYWHERE = 96;
const FIRST_EVEN_PANELS = 2;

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
  const switches = knots.unresolved.map(({ argument }) => argument);
  if (switches.some((id) => outerIndices.some((index) => dependentsOf(graph, id, index).size > 0)))
    return panelsOn(evenCuts(knots.cuts, PANELS_FOR_KINK_ANYWHERE), 4);

  const hasKinks = switches.some((id) => graph.degree(id) > 0);
  const isEven = outerIndices.length > 0 && answers.length > 0;
  const kinksAt = (x: ArrayLike<number>) => integrand.searchedCuts(integrand.curveAt(samplesAt(x)[0]));
  let cuts = withCuts(knots.cuts, setting.cuts?.get(wanted.index) ?? []);
  if (hasKinks) cuts = clusteredCuts(cuts, answers.map(kinksAt), integrand.variables.length);
  // A steep stretch that moves with another index may lie between the samples, so each refinement also evens the panels out.
  else if (isEven)
    cuts = evenCuts(cuts, Math.min(FIRST_EVEN_PANELS * 2 ** answers.length, PANELS_FOR_KINK_ANYWHERE));
  const demands: Demand[] = [];

  function add(sample: Sample, isGuess: boolean): void {
    const demand = { curve: integrand.curveAt(sample), aim: hasKinks ? AIM_WITH_KINKS : AIM };
    const isFirst = demands.length === 0;
    const own = isFirst ? withCuts(cuts, integrand.searchedCuts(demand.curve)) : cuts;
    const { excess, measures } = fitPanels([demand], own, 10, MOST_POINTS_FOR_GUESS + 10 * own.length);
    if (Number.isNaN(excess) || (isGuess && excess > 1)) return;
    demands.push(demand);
    cuts = own;
    if (!isFirst || hasKinks || excess > 1) return;
    // Gauss's points may all miss a narrow peak. An enclosure cannot.
    const [{ value, size }] = measures;
    const enclosure = encloseIntegral(g, integrand, sample, size, AIM_WITH_KINKS);
    if (Math.max(enclosure.range.low - value, value - enclosure.range.high) > AIM_WITH_KINKS * size)
      cuts = withCuts(cuts, enclosure.cuts);
    setting.spend?.(enclosure.work);
  }

  for (const x of answers.toReversed().slice(0, hasKinks ? 1 : undefined))
    for (const sample of samplesAt(x)) add(sample, false);
  for (const x of hasKinks ? [] : hasVariables ? [displaced(start, setting), start] : [start])
    for (const sample of samplesAt(x)) add(sample, hasVariables);

  // A few points to spare often save solving again.
  const fewest = hasKinks
    ? 2
    : isEven
      ? 14
      : !hasVariables || cuts.length > 2
        ? 4
        : axes.length > 0
          ? 10
          : 20;
  if (demands.length === 0) return panelsOn(cuts, Math.max(fewest, 6));
  const most = Math.min(MOST_POINTS + fewest * knots.cuts.length, MOST_NODES / integrand.size);
  const { panels } = fitPanels(demands, cuts, fewest, most);
  setting.spend?.(demands.reduce((sum, { curve }) => sum + curve.work, 0));
  return panels;
}

function panelsOn(cuts: readonly number[], points: number): Panel[] {
  return cuts.slice(1).map((high, k) => ({ low: cuts[k], high, points }));
}

/** At the start an integrand is often too plain to show what it needs, as exp(0) is. */
function displaced(start: readonly number[], { lower, upper }: Setting): number[] {
  return start.map((value, i) => {
    const moved = value + (Math.abs(value) || 1) * (0.25 + weyl(i, 0));
    return Math.min(Math.max(moved, lower?.[i] ?? -Infinity), upper?.[i] ?? Infinity);
  });
}
