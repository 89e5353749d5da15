import { DefectCode, NONE } from "../codes";
import { Reader, Writer } from "../message";
import { countObjective } from "../meter";
import { Condition, Problem } from "../problem/problem";
import { LocalSurveyor, Survey } from "../search/survey";
import { blank, Vector } from "../vectors";
import { FiniteProblem, Iterate, Row, Site, Support } from "./finite-problem";

/**
 * The reduced problem: one constraint G_j(x) = g(x, ω_j(x)) ≤ 0 for each local maximiser ω_j of a survey.
 * Evaluating it corrects each ω_j locally.
 */
export class ReducedProblem extends FiniteProblem {
  /** Per block, the `spacings` of the samples that the maximisers were found from. */
  constructor(
    problem: Problem,
    private readonly survey: Survey,
    private readonly spacings: Vector,
  ) {
    super(problem);
    for (let id = 0; id < survey.peaks.length; id++)
      this.firstSites[id + 1] = this.firstSites[id] + survey.peaks[id].length;
  }

  start(): Iterate {
    return this.asIterate(this.survey);
  }

  evaluate(x: Vector, from: Iterate, _: Iterate): Iterate {
    countObjective();
    return this.asIterate(new LocalSurveyor(this.problem, this.spacings, from.peaks!).survey(x));
  }

  collectTops(iterate: Iterate, condition: Condition, floor: f64, tops: Site[]): void {
    for (let site = this.firstSites[condition.id]; site < this.firstSites[condition.id + 1]; site++)
      if (iterate.values[site] > floor) tops.push(site);
  }

  rowOf(iterate: Iterate, condition: Condition, site: Site): Row {
    const peak = iterate.peaks![condition.id][site - this.firstSites[condition.id]];
    return new Row(site, condition, peak.at, peak);
  }

  writeIterate(writer: Writer, iterate: Iterate): Writer {
    return new Survey(iterate.standing, iterate.peaks!).write(writer);
  }

  readIterate(reader: Reader): Iterate {
    return this.asIterate(Survey.read(reader, this.problem));
  }

  /** Gives the multiplier of each point to the maximiser nearest to it. */
  adopt(points: Row[]): Support {
    const support = new Support();
    for (let j = 0; j < points.length; j++) {
      const site = this.nearestSite(points[j].condition, points[j].at);
      const known = support.sites.indexOf(site);
      if (known >= 0) support.multipliers[known] += points[j].multiplier;
      else if (site !== NONE) support.add(site, points[j].multiplier);
    }
    return support;
  }

  /** What keeps one of the supporting maximisers from being a smooth function of x. */
  defectIn(support: Support): DefectCode {
    for (let k = 0; k < support.sites.length; k++) {
      const id = this.conditionOf(support.sites[k]).id;
      const defect = this.survey.peaks[id][support.sites[k] - this.firstSites[id]].defect;
      if (defect !== DefectCode.Regular) return defect;
    }
    return DefectCode.Regular;
  }

  private nearestSite(condition: Condition, at: Vector): Site {
    const peaks = this.survey.peaks[condition.id];
    let nearest = NONE;
    let least: f64 = Infinity;
    for (let k = 0; k < peaks.length; k++) {
      const distance = condition.block.region.distance(at, peaks[k].at);
      if (distance >= least) continue;
      nearest = this.firstSites[condition.id] + k;
      least = distance;
    }
    return nearest;
  }

  private asIterate(survey: Survey): Iterate {
    const values = blank(this.size);
    for (let id = 0, site = 0; id < survey.peaks.length; id++)
      for (let k = 0; k < survey.peaks[id].length; k++) values[site++] = survey.peaks[id][k].value;
    return new Iterate(survey.standing, values, survey.peaks);
  }
}
