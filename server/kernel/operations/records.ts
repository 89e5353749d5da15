// The records that the host holds between operations. server/src/solver/bridge/records.ts reads and writes the same.

import { Peak } from "../climb/peak";
import { NONE } from "../codes";
import { FiniteProblem, Position, Row } from "../finite/finite-problem";
import { pointsOf } from "../finite/linearise";
import { Reader, Writer } from "../message";
import { Accuracy } from "../problem/accuracy";
import { Problem } from "../problem/problem";
import { Sizes } from "../problem/sizes";
import { Samples } from "../search/sampling";
import { Survey } from "../search/survey";
import { blank, Vector } from "../vectors";

export function readAccuracy(code: Vector, sizes: Vector): Accuracy {
  return new Accuracy(new Problem(code), Sizes.read(sizes));
}

/** Points with their multipliers, and for some the maximiser that they follow. They are not linearised yet. */
export function readPoints(record: Vector, problem: Problem): Row[] {
  const points: Row[] = [];
  for (const reader = new Reader(record); reader.hasMore;) {
    const condition = problem.conditions[reader.integer()];
    const point = new Row(
      NONE,
      condition,
      reader.vector(condition.dimension),
      reader.flag() ? Peak.read(reader) : null,
    );
    point.multiplier = reader.number();
    points.push(point);
  }
  return points;
}

/** How an inner solver ended, where, and with what support. */
export function writePosition(writer: Writer, finite: FiniteProblem, position: Position): Writer {
  const points = pointsOf(finite, position.iterate, position.support);
  position.iterate.standing.write(writer.number(position.end).number(position.steps)).number(points.length);
  for (let j = 0; j < points.length; j++) {
    const peak = points[j].peak;
    writer
      .number(points[j].condition.id)
      .vector(points[j].at)
      .flag(peak !== null);
    if (peak) peak.write(writer);
    writer.number(points[j].multiplier);
  }
  return writer;
}

/** The survey, and after it what the tolerances make of it. */
export function writeSurvey(writer: Writer, survey: Survey, accuracy: Accuracy): Writer {
  const x = survey.standing.x;
  survey.write(writer).flag(accuracy.isFeasible(survey)).flag(accuracy.isNearlyMet(survey));
  writer.number(accuracy.shortfall(survey)).number(accuracy.objectiveAim(survey.standing.objective));
  for (let id = 0; id < survey.peaks.length; id++) {
    const condition = accuracy.problem.conditions[id];
    const peaks = survey.peaks[id];
    writer.number(accuracy.goal(condition, x)).number(accuracy.aim(condition, x));
    writer.number(accuracy.allowance(peaks.length > 0 ? peaks[0].rounding : 0));
  }
  return writer;
}

/** Each block's spacing, which is all that a local correction needs, and then the samples themselves. */
export function samplesRecord(samples: Samples[]): Vector {
  const spacings = blank(samples.length);
  for (let b = 0; b < samples.length; b++) spacings[b] = samples[b].spacing;
  const writer = new Writer().vector(spacings);
  for (let b = 0; b < samples.length; b++) samples[b].write(writer);
  return writer.finish();
}

export function readSamples(record: Vector, problem: Problem): Samples[] {
  const reader = new Reader(record);
  const samples = new Array<Samples>(problem.blocks.length);
  reader.skip(samples.length);
  for (let b = 0; b < samples.length; b++) samples[b] = Samples.read(reader, problem.blocks[b].region);
  return samples;
}
