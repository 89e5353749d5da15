import { BUILTINS } from "../../expression/builtins";
import { tableByName } from "../../expression/names";
import { besselIEnclosure, besselJEnclosure, sincDerivativeEnclosure } from "./bessel";
import { bsplineEnclosure } from "./bspline";
import type { BuiltinEnclosure } from "./builtin-enclosure";
import { absModel, analytic, cbrtModel, rootModel } from "./function-models";
import * as ranges from "./function-ranges";
import { gammaEnclosure, lgammaEnclosure, polygammaEnclosure } from "./gamma";
import { ENTIRE, NOT_NEGATIVE, WITHIN_ONE, absolute, exactly, integerPower, interval } from "./interval";
import { gegenbauerEnclosure } from "./orthogonal";
import * as series from "./series";
import { lncoshEnclosure, softplusEnclosure } from "./softplus";
import { staircase } from "./staircase";
import { constant } from "./taylor";

export type { BuiltinEnclosure };

function logarithm(value: (a: number) => number, logOfBase: number): BuiltinEnclosure {
  const range = ranges.monotone(value, NOT_NEGATIVE);
  return {
    range,
    model: analytic(series.logSeries(value, logOfBase)),
    hasPole: (a) => a.low <= 0,
    fallsAtPole: true,
    preimage: (values) => ranges.logPreimage(values, range),
  };
}

const plain = {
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
  abs: {
    range: absolute,
    preimage: ranges.absPreimage,
    model: absModel,
    breakIn: ({ low, high }) => (low < 0 && high > 0 ? { at: 0, count: 1 } : undefined),
  },
  erf: { range: ranges.erfRange, model: analytic(series.erfSeries) },
  sinc: { range: ranges.sincRange, model: analytic(series.sincSeries) },
  asinh: { range: ranges.monotone(Math.asinh), model: analytic(series.asinhSeries) },
  acosh: { range: ranges.monotone(Math.acosh, interval(1, Infinity)), model: analytic(series.acoshSeries) },
  atanh: {
    range: ranges.monotone(Math.atanh, WITHIN_ONE),
    model: analytic(series.atanhSeries),
    hasPole: (a) => a.low <= -1 || a.high >= 1,
  },
  expm1: {
    range: ranges.monotone(Math.expm1, ENTIRE, interval(-1, Infinity)),
    model: analytic(series.expm1Series),
  },
  log1p: {
    range: ranges.monotone(Math.log1p, interval(-1, Infinity)),
    model: analytic(series.log1pSeries),
    hasPole: (a) => a.low <= -1,
    fallsAtPole: true,
  },
  cbrt: {
    range: ranges.monotone(Math.cbrt),
    model: cbrtModel,
    preimage: (values) => integerPower(values, 3),
  },
  erfc: { range: ranges.erfcRange, model: analytic(series.erfcSeries) },
  gamma: gammaEnclosure,
  lgamma: lgammaEnclosure,
  floor: staircase(BUILTINS.floor.value, 0),
  ceil: staircase(BUILTINS.ceil.value, -1),
  round: staircase(BUILTINS.round.value, -0.5),
  uncertainty: {
    range: (a) => interval(-a.high, a.high),
    model: (_, a) => constant(0, a.high),
  },
  softplus: softplusEnclosure,
  lncosh: lncoshEnclosure,
} satisfies Record<string, BuiltinEnclosure>;

export const ENCLOSURES = tableByName<BuiltinEnclosure>(plain, {
  gegenbauer: gegenbauerEnclosure,
  bspline: bsplineEnclosure,
  besselj: besselJEnclosure,
  besseli: besselIEnclosure,
  polygamma: polygammaEnclosure,
  sinc: sincDerivativeEnclosure,
});
