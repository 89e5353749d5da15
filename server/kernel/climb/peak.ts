import { DefectCode } from "../codes";
import { Carrier, Peak } from "../generated/records";
import { EMPTY, Vector } from "../vectors";

/** A climb has arrived when the rise that is left is below this share of the rounding error. */
export const NEGLIGIBLE_RISE = 0.02;

/** A slope or a curvature counts once it changes the function by this many rounding errors. */
export const ABOVE_NOISE = 1e3;

export function isUndefined(value: f64): bool {
  return !(value < Infinity);
}

const NO_CARRIERS: Carrier[] = [];

/** A peak that is not known to be free to move. */
export function peakAt(at: Vector, value: f64, rounding: f64, defect: DefectCode): Peak {
  return new Peak(at, value, rounding, defect, EMPTY, NO_CARRIERS, EMPTY);
}

export function copyOfPeak(peak: Peak): Peak {
  return new Peak(
    peak.at,
    peak.value,
    peak.rounding,
    peak.defect,
    peak.freedom,
    peak.carriers,
    peak.curvature,
  );
}
