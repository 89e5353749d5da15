import { CalculusFault } from "../../expression/fault";
import { encloseIntegral } from "../enclosure";
import type { Folding } from "../folding";
import type { Setting } from "../setting";
import type { Fit } from "./adaptive";
import type { Measure } from "./curve";
import type { Panel } from "./gauss";
import { FULL_ACCURACY, type Integrand } from "./integrand";

/** As shares of the integral of the modulus: the most that a proved constant may be off, and that any may seem to be. */
const [PROVED_ERROR, MOST_ERROR] = [1e-11, 1e-8];
/** An enclosure is never narrower than this. */
const UNDERFLOW = 1e-140;
const NO_SAMPLE = { x: [], at: new Map() };

/** An integral that has no value, or none that could be computed. */
export class Divergence extends CalculusFault {
  /** `place` is a phrase such as `near 0`. */
  constructor(place: string) {
    super("divergent-integral", `This integral diverges ${place}, or converges too slowly to compute.`);
  }
}

/** For panels that are exact. */
export function exactConstant(integrand: Integrand, panels: readonly Panel[], { spend }: Setting): number {
  const curve = integrand.curveAt(NO_SAMPLE);
  const measure = curve.measure(panels);
  spend?.(curve.work);
  return settled(measure);
}

/** The value of an integral without other indices or variables, checked against its enclosure. NaN where undefined. */
export function computedConstant(g: Folding, integrand: Integrand, { spend }: Setting): number {
  const curve = integrand.curveAt(NO_SAMPLE);
  let fit = integrand.compute(curve);
  if (Number.isNaN(fit.measures[0].size)) return NaN;
  refuseDivergent(fit, integrand);
  const { range, cuts, work } = encloseIntegral(g, integrand, NO_SAMPLE, fit.measures[0].size);
  const missOf = ({ measures: [{ value }] }: Fit) => Math.max(range.high - value, value - range.low);
  const { noise } = fit.measures[0];
  const isProved = (each: Fit) =>
    missOf(each) <= PROVED_ERROR * each.measures[0].size + 64 * noise + UNDERFLOW;
  // Gauss's points may all have missed a narrow peak. The enclosure cannot have.
  if (!isProved(fit)) {
    const again = integrand.compute(curve, cuts);
    const [before, after] = [fit, again].map(({ measures }) => measures[0].size);
    const isOutside = missOf(fit) > range.high - range.low;
    if (after < Infinity && ((isOutside && missOf(again) < missOf(fit)) || after > 1.01 * before))
      fit = again;
    refuseDivergent(fit, integrand);
  }
  spend?.(curve.work + work);
  if (!isProved(fit)) g.graph.hasUnprovedConstant = true;
  return settled(fit.measures[0]);
}

function refuseDivergent({ excess, worst }: Fit, integrand: Integrand): void {
  if (!(excess * FULL_ACCURACY <= MOST_ERROR)) throw new Divergence(`near ${placeOf(worst, integrand)}`);
}

/** What is all rounding error is 0, as the integral of an odd function should be. */
function settled({ value, noise }: Measure): number {
  return Math.abs(value) <= noise && noise < Infinity ? 0 : value;
}

function placeOf({ low, high }: Panel, { wanted }: Integrand): number {
  const middle = low / 2 + high / 2;
  const isZero = Math.abs(middle) < 1e-6 * (wanted.high - wanted.low);
  return isZero ? 0 : Number(middle.toPrecision(6));
}
