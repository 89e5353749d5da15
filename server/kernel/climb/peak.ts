import { DefectCode } from "../codes";
import { Reader, Writer } from "../message";
import { EMPTY, Vector } from "../vectors";

/** A climb has arrived when the rise that is left is below this share of the rounding error. */
export const NEGLIGIBLE_RISE = 0.02;

/** A short Newton step that gains less than this many rounding errors is taken without evaluating its end. */
export const PREDICTABLE_RISE = 1e3;

export function isUndefined(value: f64): bool {
  return !(value < Infinity);
}

/** A crease h(x, ω) = 0 that carries a maximiser along, by its place among its condition's creases. */
export class Carrier {
  /** At the maximiser, g + Σ weight·h is stationary in ω; a change δh moves it by `shift` times δh. */
  constructor(
    readonly crease: i32,
    readonly weight: f64,
    readonly shift: Vector,
  ) {}
}

const NO_CARRIERS: Carrier[] = [];

/** A local maximiser of a condition over its index set. A value that is NaN or +∞ marks an undefined point. */
export class Peak {
  /** Rows v with Σ v·vᵀ = −g_ωω⁻¹ over the directions in which the peak is free to move. */
  freedom: Vector = EMPTY;
  carriers: Carrier[] = NO_CARRIERS;
  /** With carriers, the second derivatives of g + Σ weight·h by ω. */
  curvature: Vector = EMPTY;

  constructor(
    readonly at: Vector,
    public value: f64,
    public rounding: f64,
    readonly defect: DefectCode,
  ) {}

  static read(reader: Reader): Peak {
    const peak = new Peak(reader.counted(), reader.number(), reader.number(), reader.integer());
    const count = reader.integer();
    peak.freedom = reader.counted();
    peak.curvature = reader.counted();
    if (count > 0) peak.carriers = new Array<Carrier>(count);
    for (let k = 0; k < count; k++)
      peak.carriers[k] = new Carrier(reader.integer(), reader.number(), reader.vector(peak.at.length));
    return peak;
  }

  write(writer: Writer): Writer {
    writer.counted(this.at).number(this.value).number(this.rounding).number(this.defect);
    writer.number(this.carriers.length).counted(this.freedom).counted(this.curvature);
    for (let k = 0; k < this.carriers.length; k++)
      writer.number(this.carriers[k].crease).number(this.carriers[k].weight).vector(this.carriers[k].shift);
    return writer;
  }

  copy(): Peak {
    const copy = new Peak(this.at, this.value, this.rounding, this.defect);
    copy.freedom = this.freedom;
    copy.carriers = this.carriers;
    copy.curvature = this.curvature;
    return copy;
  }
}

export function readPeaks(reader: Reader): Peak[] {
  const peaks = new Array<Peak>(reader.integer());
  for (let k = 0; k < peaks.length; k++) peaks[k] = Peak.read(reader);
  return peaks;
}

export function writePeaks(writer: Writer, peaks: Peak[]): Writer {
  writer.number(peaks.length);
  for (let k = 0; k < peaks.length; k++) peaks[k].write(writer);
  return writer;
}
