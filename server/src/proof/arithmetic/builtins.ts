import type { BuiltinName } from "../../expression/builtins";
import { absModel, analytic, rootModel, type ModelFunction } from "./function-models";
import * as ranges from "./function-ranges";
import { ENTIRE, NOT_NEGATIVE, WITHIN_ONE, absolute, exactly, type Interval } from "./interval";
import * as series from "./series";

/** How the proof bounds a built-in function. */
export interface BuiltinEnclosure {
  /** Encloses the values at those points of an interval where the function is defined. */
  readonly range: ranges.RangeFunction;
  readonly model: ModelFunction;
  /** Whether the function may run off to infinity somewhere in `a`. */
  readonly hasPole?: (a: Interval) => boolean;
  /** Encloses the arguments at which the value is in an interval, if those form one. */
  readonly preimage?: (values: Interval) => Interval | undefined;
}

function logarithm(value: (a: number) => number, logOfBase: number): BuiltinEnclosure {
  const range = ranges.monotone(value, NOT_NEGATIVE);
  return {
    range,
    model: analytic(series.logSeries(value, logOfBase)),
    hasPole: (a) => a.low <= 0,
    preimage: (values) => ranges.logPreimage(values, range),
  };
}

export const ENCLOSURES: Readonly<Record<BuiltinName, BuiltinEnclosure>> = {
  sin: { range: ranges.sinRange, model: analytic(series.sinSeries) },
  cos: { range: ranges.cosRange, model: analytic(series.cosSeries) },
  tan: { hasPole: ranges.tanHasPole, range: ranges.tanRange, model: analytic(series.tanSeries) },
  asin: { range: ranges.monotone(Math.asin, WITHIN_ONE), model: analytic(series.asinSeries) },
  acos: { range: ranges.monotone(Math.acos, WITHIN_ONE), model: analytic(series.acosSeries) },
  atan: { range: ranges.monotone(Math.atan), model: analytic(series.atanSeries) },
  sinh: { range: ranges.monotone(Math.sinh), model: analytic(series.sinhSeries) },
  cosh: { range: ranges.coshRange, model: analytic(series.coshSeries) },
  tanh: { range: ranges.monotone(Math.tanh, ENTIRE, WITHIN_ONE), model: analytic(series.tanhSeries) },
  exp: { range: ranges.expRange, preimage: ranges.expPreimage, model: analytic(series.expSeries) },
  log: logarithm(Math.log, 1),
  log2: logarithm(Math.log2, Math.LN2),
  log10: logarithm(Math.log10, Math.LN10),
  sqrt: {
    range: ranges.sqrtRange,
    preimage: (values) => ranges.rootPreimage(values, exactly(0.5)),
    model: rootModel(0.5),
  },
  abs: { range: absolute, preimage: ranges.absPreimage, model: absModel },
  erf: { range: ranges.erfRange, model: analytic(series.erfSeries) },
  sinc: { range: ranges.sincRange, model: analytic(series.sincSeries) },
};
