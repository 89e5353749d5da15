import { DefectCode, NONE } from "../codes";
import { Separation, readSeparation, writeSeparation } from "../generated/records";
import { Reader, Writer } from "../message";
import { countObjective } from "../meter";
import { Condition, Problem } from "../problem/problem";
import { LocalSeparator } from "../search/separation";
import { blank, Vector } from "../vectors";
import { FiniteProblem, Iterate, Row, PointId, Support } from "./finite-problem";

/**
 * The reduced problem: one constraint G_j(x) = g(x, ω_j(x)) ≤ 0 for each local maximiser ω_j of a separation.
 * Evaluating it corrects each ω_j locally.
 */
export class ReducedProblem extends FiniteProblem {
  /** Per block, the `spacings` of the samples that the maximisers were found from. */
  constructor(
    problem: Problem,
    private readonly separation: Separation,
    private readonly spacings: Vector,
  ) {
    super(problem);
    for (let id = 0; id < separation.peaks.length; id++)
      this.firstIds[id + 1] = this.firstIds[id] + separation.peaks[id].length;
  }

  start(): Iterate {
    return this.asIterate(this.separation);
  }

  evaluate(x: Vector, from: Iterate, _: Iterate): Iterate {
    countObjective();
    return this.asIterate(new LocalSeparator(this.problem, this.spacings, from.peaks!).separate(x));
  }

  collectTops(iterate: Iterate, condition: Condition, floor: f64, tops: PointId[]): void {
    for (let pointId = this.firstIds[condition.id]; pointId < this.firstIds[condition.id + 1]; pointId++)
      if (iterate.values[pointId] > floor) tops.push(pointId);
  }

  rowOf(iterate: Iterate, condition: Condition, pointId: PointId): Row {
    const peak = iterate.peaks![condition.id][pointId - this.firstIds[condition.id]];
    return new Row(pointId, condition, peak.at, peak);
  }

  writeIterate(writer: Writer, iterate: Iterate): Writer {
    return writeSeparation(writer, new Separation(iterate.evaluation, iterate.peaks!));
  }

  readIterate(reader: Reader): Iterate {
    return this.asIterate(readSeparation(reader));
  }

  /** Gives the multiplier of each point to the maximiser nearest to it. */
  adopt(points: Row[]): Support {
    const support = new Support();
    for (let j = 0; j < points.length; j++) {
      const pointId = this.nearestPoint(points[j].condition, points[j].at);
      const known = support.pointIds.indexOf(pointId);
      if (known >= 0) support.multipliers[known] += points[j].multiplier;
      else if (pointId !== NONE) support.add(pointId, points[j].multiplier);
    }
    return support;
  }

  /** What keeps one of the supporting maximisers from being a smooth function of x. */
  defectIn(support: Support): DefectCode {
    for (let k = 0; k < support.pointIds.length; k++) {
      const id = this.conditionOf(support.pointIds[k]).id;
      const defect = this.separation.peaks[id][support.pointIds[k] - this.firstIds[id]].defect;
      if (defect !== DefectCode.Regular) return defect;
    }
    return DefectCode.Regular;
  }

  private nearestPoint(condition: Condition, at: Vector): PointId {
    const peaks = this.separation.peaks[condition.id];
    let nearest = NONE;
    let least: f64 = Infinity;
    for (let k = 0; k < peaks.length; k++) {
      const distance = condition.block.region.distance(at, peaks[k].at);
      if (distance >= least) continue;
      nearest = this.firstIds[condition.id] + k;
      least = distance;
    }
    return nearest;
  }

  private asIterate(separation: Separation): Iterate {
    const values = blank(this.size);
    for (let id = 0, pointId = 0; id < separation.peaks.length; id++)
      for (let k = 0; k < separation.peaks[id].length; k++) values[pointId++] = separation.peaks[id][k].value;
    return new Iterate(separation.evaluation, values, separation.peaks);
  }
}
