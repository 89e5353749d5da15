import { climbFrom } from "../climb/climb";
import { peakAt } from "../climb/peak";
import { DefectCode } from "../codes";
import { Peak, Separation } from "../generated/records";
import { isPole } from "../host";
import { Block, Condition, Problem } from "../problem/problem";
import { Gauge, measureStages } from "../problem/evaluation";
import { larger, Vector } from "../vectors";
import { BlockSearch, Leads } from "./block-search";

// At an end of the interval a pole, like that of tan at pi/2, shows only in the size of the terms.
const SUSPECT_ROUNDING = 1e-6;

/** The lower level of a semi-infinite program: the maximisers of every condition over its index set. */
abstract class Separator implements Gauge {
  private peaks: Peak[][] = [];

  constructor(private readonly problem: Problem) {}

  /** Per condition of the block. */
  protected abstract peaksOf(block: Block, x: Vector): Peak[][];

  separate(x: Vector): Separation {
    this.peaks = new Array<Peak[]>(this.problem.conditions.length);
    return new Separation(measureStages(this.problem, x, this, true), this.peaks);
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
export class GlobalSeparator extends Separator {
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
        peaks[k] = [peakAt(peaks[k][0].at, Infinity, 0, DefectCode.Regular)];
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
export class LocalSeparator extends Separator {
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
