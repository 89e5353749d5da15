// The orders of magnitude in a problem, as its functions show them at the start.

import { Op } from "../codes";
import { Reader, Writer } from "../message";
import { Samples, spreadIds } from "../search/sampling";
import { Linearisation, linearise } from "../tape/derivatives";
import { blank, copyInto, copyOf, larger, EMPTY, Vector, zeros } from "../vectors";
import { Conditioning, conditioningTriangle } from "./conditioning";
import { Condition, Problem } from "./problem";

export class Sizes {
  /**
   * Objective values below `objectiveUnit` count as 0; it is 1 unless the objective is small throughout, and so is
   * each of the `conditionUnits`. `variables` holds the order of magnitude of each variable.
   */
  constructor(
    readonly objectiveUnit: f64,
    readonly conditionUnits: Vector,
    readonly variables: Vector,
    readonly conditioning: Conditioning,
  ) {}

  static read(numbers: Vector): Sizes {
    const reader = new Reader(numbers);
    return new Sizes(reader.number(), reader.counted(), reader.counted(), Conditioning.read(reader));
  }

  write(writer: Writer): Writer {
    return this.conditioning.write(
      writer.number(this.objectiveUnit).counted(this.conditionUnits).counted(this.variables),
    );
  }
}

/** A function linearised at the start, at points spread over its set. */
class SampledRows {
  /** The order of magnitude of its values for typical x; 1 where the start tells nothing. */
  readonly size: f64;
  /** 1, or the size of its terms if they are all smaller. Terms that vanish at the start count by their slope. */
  readonly unit: f64;

  constructor(
    problem: Problem,
    readonly rows: Linearisation[],
  ) {
    let size: f64 = 0;
    let terms: f64 = 0;
    for (let j = 0; j < rows.length; j++) {
      const row = rows[j];
      terms = Math.max(terms, Math.max(Math.abs(row.value) || 0, row.rounding / f64.EPSILON));
      size = largerFinite(size, Math.abs(row.value));
      for (let i = 0; i < problem.modelSize; i++)
        size = largerFinite(size, Math.abs(row.gradient[i]) * problem.typical[i]);
    }
    this.size = size || 1;
    this.unit = Math.min(1, terms || size || 1);
  }
}

function largerFinite(size: f64, effect: f64): f64 {
  return effect > size && effect < Infinity ? effect : size;
}

export function sizesOf(problem: Problem, samples: Samples[]): Sizes {
  const sampled: SampledRows[] = [];
  const units = blank(problem.conditions.length);
  const own = linearise(problem.f, problem.start, EMPTY);
  for (let id = 0; id < units.length; id++) {
    const condition = problem.conditions[id];
    const rows = linearise(condition.g, problem.start, spreadPoints(condition, samples[condition.block.id]));
    sampled.push(new SampledRows(problem, rows));
    units[id] = sampled[id].unit;
    for (let j = 0; j < rows.length && condition.isObjective; j++) own.push(rows[j]);
  }
  const objectiveUnit = new SampledRows(problem, own).unit;
  return new Sizes(objectiveUnit, units, variableSizes(problem, sampled), conditioningOf(problem, sampled));
}

/** Enough points to show the rank of the condition's gradients. */
function spreadPoints(condition: Condition, samples: Samples): Vector {
  const d = condition.dimension;
  if (d === 0) return EMPTY;
  const wanted = (condition.block.conditions.length === 1 ? 2 : 1) * d * condition.variableCount + 3;
  const ids = spreadIds(samples.count, wanted, d, condition.id);
  const points = blank(ids.length * d);
  for (let k = 0; k < ids.length; k++) copyInto(points, k * d, samples.points, ids[k] * d, d);
  return points;
}

/** A linear variable may have to go much further than its start suggests: as far as it takes to matter somewhere. */
function variableSizes(problem: Problem, sampled: SampledRows[]): Vector {
  const strengths = zeros(problem.modelSize);
  for (let id = 0; id < sampled.length; id++) {
    for (let j = 0; j < sampled[id].rows.length; j++) {
      const gradient = sampled[id].rows[j].gradient;
      for (let i = 0; i < strengths.length; i++)
        strengths[i] = larger(strengths[i], Math.abs(gradient[i]) / sampled[id].size || 0);
    }
  }
  const sizes = copyOf(problem.typical);
  for (let i = 0; i < strengths.length; i++)
    if (!problem.isCurved(i) && strengths[i] > 0) sizes[i] = Math.max(sizes[i], 1 / strengths[i]);
  return sizes;
}

/** Of the linear variables in the conditions that have an index, or in all of them where none has. */
function conditioningOf(problem: Problem, sampled: SampledRows[]): Conditioning {
  const indexed: SampledRows[] = [];
  const occurs = new StaticArray<bool>(problem.size);
  let rowCount = 0;
  for (let id = 0; id < sampled.length; id++) {
    if (problem.conditions[id].dimension === 0 && problem.blocks.length > 1) continue;
    const tape = problem.conditions[id].g.tape;
    for (let slot = 0; slot < tape.firstIndexOnly; slot++)
      if (tape.at(slot).op === Op.Variable) occurs[tape.at(slot).a] = true;
    indexed.push(sampled[id]);
    rowCount += sampled[id].rows.length;
  }
  const variables: i32[] = [];
  for (let i = 0; i < problem.modelSize; i++) if (occurs[i] && !problem.isCurved(i)) variables.push(i);
  if (variables.length < 2) return new Conditioning([], EMPTY);

  const columns: Vector[] = [];
  const typical = blank(variables.length);
  for (let k = 0; k < variables.length; k++) {
    const column = blank(rowCount);
    for (let s = 0, at = 0; s < indexed.length; s++) {
      const rows = indexed[s].rows;
      for (let j = 0; j < rows.length; j++)
        column[at++] = rows[j].gradient[variables[k]] / indexed[s].size || 0;
    }
    columns.push(column);
    typical[k] = problem.typical[variables[k]];
  }
  const triangle = conditioningTriangle(columns, typical);
  return new Conditioning(triangle.length > 0 ? variables : [], triangle);
}
