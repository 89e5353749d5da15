import { climbFrom } from "../climb/climb";
import { Peak, readPeaks, writePeaks } from "../climb/peak";
import { DefectCode } from "../codes";
import { isPole } from "../host";
import { Reader, Writer } from "../message";
import { Block, Condition, Problem } from "../problem/problem";
import { Gauge, measureStages, Standing } from "../problem/standing";
import { larger, Vector } from "../vectors";
import { BlockSearch, Leads } from "./block-search";

// At an end of the interval a pole, like that of tan at pi/2, shows only in the size of the terms.
const SUSPECT_ROUNDING = 1e-6;

/** A point, measured on the continuum. */
export class Survey {
  /** The `peaks` are per condition. */
  constructor(
    readonly standing: Standing,
    readonly peaks: Peak[][],
  ) {}

  static read(reader: Reader, problem: Problem): Survey {
    const survey = new Survey(Standing.read(reader, problem), new Array<Peak[]>(problem.conditions.length));
    for (let id = 0; id < survey.peaks.length; id++) survey.peaks[id] = readPeaks(reader);
    return survey;
  }

  write(writer: Writer): Writer {
    this.standing.write(writer);
    for (let id = 0; id < this.peaks.length; id++) writePeaks(writer, this.peaks[id]);
    return writer;
  }
}

/** The lower level of a semi-infinite program: the maximisers of every condition over its index set. */
abstract class Surveyor implements Gauge {
  private peaks: Peak[][] = [];

  constructor(private readonly problem: Problem) {}

  /** Per condition of the block. */
  protected abstract peaksOf(block: Block, x: Vector): Peak[][];

  survey(x: Vector): Survey {
    this.peaks = new Array<Peak[]>(this.problem.conditions.length);
    return new Survey(measureStages(this.problem, x, this, true), this.peaks);
  }

  measure(block: Block, x: Vector, worst: Vector): void {
    const found = this.peaksOf(block, x);
    for (let k = 0; k < found.length; k++) {
      const id = block.conditions[k].id;
      this.peaks[id] = found[k];
      worst[id] = -Infinity;
      for (let i = 0; i < found[k].length; i++) worst[id] = larger(worst[id], found[k][i].value);
    }
  }

  lower(block: Block, amount: f64): void {
    for (let k = 0; k < block.conditions.length; k++) {
      const peaks = this.peaks[block.conditions[k].id];
      for (let i = 0; i < peaks.length; i++) {
        peaks[i].value -= amount;
        peaks[i].rounding += f64.EPSILON * Math.abs(amount);
      }
    }
  }
}

/** Finds all the relevant local maximisers, highest first. */
export class GlobalSurveyor extends Surveyor {
  isThorough: bool = false;

  constructor(
    problem: Problem,
    private readonly searches: BlockSearch[],
    readonly leads: Leads,
  ) {
    super(problem);
  }

  protected peaksOf(block: Block, x: Vector): Peak[][] {
    const peaks = this.searches[block.id].findPeaks(x, this.leads, this.isThorough);
    for (let k = 0; k < peaks.length; k++) {
      if (peaks[k].length > 0 && isAtPole(block.conditions[k], x, peaks[k][0]))
        peaks[k] = [new Peak(peaks[k][0].at, Infinity, 0, DefectCode.Regular)];
    }
    return peaks;
  }
}

/** A climb ends next to a pole as it does at a kink, with a value that is huge but finite. */
function isAtPole(condition: Condition, x: Vector, top: Peak): bool {
  if (!condition.mayHavePole || top.at.length === 0 || !(top.value > -Infinity) || top.freedom.length > 0)
    return false;
  if (top.defect === DefectCode.Regular && top.rounding < SUSPECT_ROUNDING) return false;
  return isPole(condition.id, x, top.at);
}

/** Corrects each of the given maximisers locally, keeping their order. */
export class LocalSurveyor extends Surveyor {
  /** Per block, the `spacings` of its samples. */
  constructor(
    problem: Problem,
    private readonly spacings: Vector,
    private readonly earlier: Peak[][],
  ) {
    super(problem);
  }

  protected peaksOf(block: Block, x: Vector): Peak[][] {
    const peaks = new Array<Peak[]>(block.conditions.length);
    for (let k = 0; k < peaks.length; k++) {
      const earlier = this.earlier[block.conditions[k].id];
      const starts = new Array<Vector>(earlier.length);
      for (let i = 0; i < starts.length; i++) starts[i] = earlier[i].at;
      peaks[k] = climbFrom(block.conditions[k], x, starts, this.spacings[block.id]);
    }
    return peaks;
  }
}
