import type { Axis, Integral, NodeId, Panel } from "../../expression/node";
import { MAX_AXES } from "../../proof/arithmetic/basis";
import {
  exactly,
  interval,
  magnitude,
  middleOf,
  mignitude,
  type Interval,
} from "../../proof/arithmetic/interval";
import { LEAST_ERROR, add } from "../../proof/arithmetic/taylor";
import type { Folding } from "../folding";
import { Integrand } from "../quadrature/integrand";
import type { Wanted } from "../quadrature/rule";
import { axisOf, samplesIn, sidesOf, type Sample } from "../setting";
import { Cells } from "./cells";
import { Ellipses, partsOfBox } from "./ellipses";
import { Models, type Surroundings } from "./models";

/** As shares of the integral of the modulus, by the number of outer indices. */
const AIMS = [1e-14, 1e-12, 1e-11];
/** In evaluations of one node in doubles: for one integral at a point, and over all of a box. */
export const [MOST_WORK, MOST_WORK_OVER_BOX] = [5e6, 3e7];
/** A box whose error is within this factor of that at its centre gains nothing by division. */
const NEARLY_BEST = 16;

/** A quick bound within this share of the integral of the modulus is not improved on. */
const CLOSE_ENOUGH = 1e-11;

export interface Effort {
  readonly shouldStop?: () => boolean;
  /** In place of CLOSE_ENOUGH. */
  readonly enough?: number;
}

export interface RuleError {
  /** The integral and its rule differ by at most this. It may be infinite. */
  readonly error: number;
  /** Somewhere they differ by at least this. */
  readonly least: number;
  /** Roughly, the largest integral of the modulus. */
  readonly size: number;
  /** For that somewhere: places between which the integrand is resolved. */
  readonly cuts?: readonly number[];
}

/** The range of an integral at one sample, and the places at which its interval was divided. */
export function encloseIntegral(
  g: Folding,
  integrand: Integrand,
  sample: Sample,
  size: number,
  share = AIMS[0],
): { range: Interval; cuts: number[]; work: number } {
  const { wanted } = integrand;
  const sides = new Map(Array.from(sample.at, ([index, value]) => [index, exactly(value)]));
  const surroundings = surroundingsOf(g, wanted, sample.x, sides);
  const cells = new Cells(g, [wanted.integrand], [wanted.index], integrand.knotsAt(sample), surroundings);
  const { integrals, cuts } = cells.integrate([], [aimFor(size, share)], MOST_WORK);
  return { range: integrals[0].range, cuts, work: cells.work };
}

/** For an integrand whose other indices stay within `sides`. */
export function surroundingsOf(
  g: Folding,
  { index, low, high }: Wanted,
  x: ArrayLike<number>,
  sides: ReadonlyMap<NodeId, Interval>,
  effort?: Effort,
): Surroundings {
  const axes = Array.from(new Map([...sides, [index, interval(low, high)]]), ([index, side]) =>
    axisOf(g.graph, index, side),
  );
  const errors = new Map<Integral, number>();
  const errorOf = (inner: Integral) => {
    if (!errors.has(inner)) errors.set(inner, ruleError(g, inner, axes, x, effort).error);
    return errors.get(inner)!;
  };
  return { x, at: sides, errorOf };
}

/** Bounds the error of a rule at one x, for all values of its other indices. */
export function ruleError(
  g: Folding,
  integral: Integral,
  axes: readonly Axis[],
  x: ArrayLike<number>,
  { shouldStop, enough = CLOSE_ENOUGH }: Effort = {},
): RuleError {
  const integrand = new Integrand(g, integral);
  const { outerIndices } = integrand;
  const whole = sidesOf(g.graph, outerIndices, axes, x);
  if (!whole || whole.length >= MAX_AXES || whole.some(({ low, high }) => high - low === Infinity))
    return { error: Infinity, least: 0, size: 0 };
  const sizes = samplesIn(outerIndices, whole, x).map(
    (sample) => integrand.curveAt(sample).measure([{ ...integral, points: 40 }]).size,
  );
  let size = Math.max(0, ...sizes.filter(Number.isFinite));
  const aim = aimFor(size, AIMS[Math.min(whole.length, AIMS.length - 1)]);
  // The points and weights are rounded, as are a model's other constants.
  const quick = errorByEllipses(g, integral, outerIndices, whole, x) + 8 * Number.EPSILON * size;
  if (quick <= Math.max(aim, enough * size)) return { error: quick, least: 0, size };
  const sides = new Map(outerIndices.map((index, k) => [index, whole[k]]));
  const surroundings = surroundingsOf(g, integral, x, sides, { shouldStop, enough });
  const indices = [integral.index, ...outerIndices];
  const knots = whole.length > 0 ? integrand.knots : integrand.knotsAt({ x, at: new Map() });
  const cells = new Cells(g, [integral.integrand], indices, knots, surroundings);
  const rule = new Models(g.graph, [integral.sum], indices, surroundings);

  function differenceOn(box: readonly Interval[]) {
    const { integrals, cuts } = cells.integrate(box, [aim / 2], box.length > 0 ? MOST_WORK / 4 : MOST_WORK);
    const model = add(integrals[0], rule.over([exactly(0), ...box]).modelOf(integral.sum), -1);
    size = Math.max(size, mignitude(integrals[0].range));
    return { box, cuts, model, bound: magnitude(model.range) };
  }

  let error = 0;
  let worst: Pick<RuleError, "least" | "cuts"> = { least: 0 };
  // Breadth first, so that every part of the box has a bound when the work runs out.
  const pending = [differenceOn(whole)];
  for (const { box, cuts, model, bound } of pending) {
    const least = Math.abs(model.centre) - model.error;
    if (least > worst.least) worst = { least, cuts };
    const isSettled =
      model.error <= aim || box.length === 0 || cells.work + rule.work > MOST_WORK_OVER_BOX || shouldStop?.();
    const best = isSettled ? Infinity : differenceOn(box.map((side) => exactly(middleOf(side)))).model.error;
    if (model.error <= NEARLY_BEST * best || !(best < Infinity)) error = Math.max(error, bound);
    else pending.push(...halvesOf(box, whole).map(differenceOn));
  }
  return { ...worst, error: Math.min(error, quick), size };
}

/** Infinite unless the integrand is analytic around each panel. */
function errorByEllipses(
  g: Folding,
  { integrand, index, panels }: Integral,
  outerIndices: readonly NodeId[],
  whole: readonly Interval[],
  x: ArrayLike<number>,
): number {
  const boxes = partsOfBox(whole);
  if (!boxes || whole.length === 0 || panels.some(({ singularEnd }) => singularEnd)) return Infinity;
  const ellipses = new Ellipses(g.graph, integrand, index, outerIndices, x);
  const errorOn = (panel: Panel) =>
    Math.min(...ellipses.around(panel, boxes).map(({ rho, factor }) => factor * rho ** (-2 * panel.points)));
  return panels.reduce((sum, panel) => (sum < Infinity ? sum + errorOn(panel) : sum), 0);
}

export function aimFor(size: number, share: number): number {
  return share * (size < Infinity ? size : 0) + 1000 * LEAST_ERROR;
}

/** Across the side that is longest for its axis. */
function halvesOf(box: readonly Interval[], whole: readonly Interval[]): Interval[][] {
  const shares = box.map(({ low, high }, k) => (high - low) / (whole[k].high - whole[k].low) || 0);
  const axis = shares.indexOf(Math.max(...shares));
  const { low, high } = box[axis];
  return [interval(low, middleOf(box[axis])), interval(middleOf(box[axis]), high)].map((side) =>
    box.with(axis, side),
  );
}
