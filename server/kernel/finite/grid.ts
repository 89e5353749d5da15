import { isUndefined } from "../climb/peak";
import { Region } from "../climb/region";
import { MOST_SAMPLED_INDICES, NONE, SAME_POINT } from "../codes";
import { GridPlan, readEvaluation, writeEvaluation } from "../generated/records";
import { Reader, Writer } from "../message";
import { countConstraints, countObjective } from "../meter";
import { sortByValue } from "../order";
import { Block, Condition, Problem } from "../problem/problem";
import { Gauge, measureStages } from "../problem/evaluation";
import { Lattice } from "../search/lattice";
import { centreOf, spreadIds } from "../search/sampling";
import { CACHE_BUDGET, Sampler } from "../tape/sampler";
import { blank, joined, maxOf, EMPTY, part, Vector } from "../vectors";
import { FiniteProblem, Iterate, Row, PointId } from "./finite-problem";

// An iterate, the best trial from it, and the next trial.
const BUFFERS = 3;

/** The grid problem SIP_q. A condition's points are first those of its block's uniform Ω_q, and then the added ones. */
export class Grid extends FiniteProblem implements Gauge {
  private readonly lattices: Lattice[] = [];
  private readonly samplers: Sampler[] = [];
  private readonly added: Vector[][] = [];
  private readonly addedSamplers: (Sampler | null)[] = [];
  private readonly buffers: Vector[] = [];
  /** Algorithm A treats epigraph variables as ordinary ones, as the paper does, so its grid does not tighten them. */
  private readonly tightens: bool;
  /** The buffer that is being filled. */
  private values: Vector = EMPTY;

  constructor(problem: Problem, plan: GridPlan) {
    super(problem);
    this.tightens = plan.tolerance === 0;
    for (let b = 0; b < problem.blocks.length; b++) {
      this.lattices.push(uniformLattice(problem.blocks[b].region, plan.levels[b]));
      this.samplers.push(new Sampler(problem.blocks[b].tape, this.lattices[b].points, CACHE_BUDGET));
    }
    for (let id = 0; id < problem.conditions.length; id++)
      this.addPoints(problem.conditions[id], plan.added[id]);
    for (let k = 0; k < BUFFERS; k++) this.buffers.push(blank(this.size));
  }

  /** The first and the last point of each lattice. */
  ends(): PointId[] {
    const ends: PointId[] = [];
    for (let id = 0; id < this.added.length; id++) {
      const lattice = this.latticeOf(this.problem.conditions[id]);
      if (lattice.dimension === 0 || lattice.count === 0) continue;
      ends.push(this.firstIds[id]);
      ends.push(this.firstIds[id] + lattice.count - 1);
    }
    return ends;
  }

  /** NONE for a point that is not in the grid. */
  idAt(condition: Condition, at: Vector): PointId {
    const lattice = this.latticeOf(condition);
    const onLattice = locate(lattice, at);
    if (onLattice !== NONE) return this.firstIds[condition.id] + onLattice;
    const added = this.added[condition.id];
    for (let k = 0; k < added.length; k++)
      if (condition.block.region.distance(added[k], at) <= SAME_POINT)
        return this.firstIds[condition.id] + lattice.count + k;
    return NONE;
  }

  /** The first iterate, with its epigraph variables at their maxima. */
  startAt(x: Vector): Iterate {
    return this.measureInto(this.buffers[0], x, true);
  }

  evaluate(x: Vector, from: Iterate, spared: Iterate): Iterate {
    let free = 0;
    while (this.buffers[free] === from.values || this.buffers[free] === spared.values) free++;
    return this.measureInto(this.buffers[free], x, this.tightens);
  }

  measure(block: Block, x: Vector, worst: Vector): void {
    const starts = new StaticArray<i32>(block.conditions.length);
    for (let k = 0; k < starts.length; k++) starts[k] = this.firstIds[block.conditions[k].id];
    this.samplers[block.id].evaluate(x, block.outputs, this.values, starts);
    for (let k = 0; k < starts.length; k++) {
      const condition = block.conditions[k];
      const sampler = this.addedSamplers[condition.id];
      const end = this.firstIds[condition.id + 1];
      if (sampler) sampler.evaluate(x, [condition.g.output], this.values, [end - sampler.count]);
      worst[condition.id] = maxOf(this.values, starts[k], end);
      countConstraints(end - starts[k], f64(block.tape.length) / starts.length);
    }
  }

  lower(block: Block, amount: f64): void {
    const values = this.values;
    for (let k = 0; k < block.conditions.length; k++) {
      const id = block.conditions[k].id;
      for (let pointId = this.firstIds[id], end = this.firstIds[id + 1]; pointId < end; pointId++)
        values[pointId] -= amount;
    }
  }

  collectTops(iterate: Iterate, condition: Condition, floor: f64, tops: PointId[]): void {
    if (!(iterate.evaluation.worst[condition.id] > floor)) return;
    const values = iterate.values;
    const first = this.firstIds[condition.id];
    const lattice = this.latticeOf(condition);
    const maxima = lattice.localMaxima(values, first);
    const pointIds: PointId[] = [];
    for (let k = 0; k < maxima.length; k++)
      if (values[first + maxima[k]] > floor) pointIds.push(first + maxima[k]);
    for (let pointId = first + lattice.count; pointId < this.firstIds[condition.id + 1]; pointId++)
      if (values[pointId] > floor) pointIds.push(pointId);
    // A function that is level but for rounding has a maximum at every third point.
    const most = 2 * condition.variableCount + 10;
    if (pointIds.length > most) sortByValue(pointIds, values);
    for (let k = 0; k < min(most, pointIds.length); k++) tops.push(pointIds[k]);
  }

  rowOf(_: Iterate, condition: Condition, pointId: PointId): Row {
    const lattice = this.latticeOf(condition);
    const k = pointId - this.firstIds[condition.id];
    const d = lattice.dimension;
    const at =
      k < lattice.count ? part(lattice.points, k * d, d) : this.added[condition.id][k - lattice.count];
    return new Row(pointId, condition, at, null);
  }

  writeIterate(writer: Writer, iterate: Iterate): Writer {
    return writeEvaluation(writer, iterate.evaluation).number(this.buffers.indexOf(iterate.values));
  }

  readIterate(reader: Reader): Iterate {
    return new Iterate(readEvaluation(reader), this.buffers[reader.integer()], null);
  }

  /** The point that is furthest above its limit at `to`, in its condition's unit: 0 if it was satisfied at `from`, and else `ceiling`. */
  worstOffender(from: Iterate, to: Iterate, ceiling: f64, units: Vector): PointId {
    let offender = NONE;
    let furthest: f64 = 0;
    for (let id = 0; id < units.length; id++) {
      for (let pointId = this.firstIds[id]; pointId < this.firstIds[id + 1]; pointId++) {
        const excess = to.values[pointId] / units[id] - (from.values[pointId] > 0 ? ceiling : 0);
        if (excess <= furthest) continue;
        furthest = excess;
        offender = pointId;
      }
    }
    return offender;
  }

  undefinedPoint(iterate: Iterate): PointId {
    for (let pointId = 0; pointId < this.size; pointId++)
      if (isUndefined(iterate.values[pointId])) return pointId;
    return NONE;
  }

  private latticeOf(condition: Condition): Lattice {
    return this.lattices[condition.block.id];
  }

  private measureInto(values: Vector, x: Vector, tighten: bool): Iterate {
    countObjective();
    this.values = values;
    return new Iterate(measureStages(this.problem, x, this, tighten), values, null);
  }

  /** The backbone takes the added points, and enough of the lattice's to pin down every variable. */
  private addPoints(condition: Condition, points: Vector[]): void {
    const lattice = this.latticeOf(condition);
    const first = this.firstIds[condition.id];
    const spread = spreadIds(lattice.count, condition.variableCount + 2, lattice.dimension, condition.id);
    for (let k = 0; k < spread.length; k++) this.backbone.push(first + spread[k]);
    const added: Vector[] = [];
    for (let k = 0; k < points.length; k++) {
      const at = points[k];
      if (locate(lattice, at) !== NONE) continue;
      this.backbone.push(first + lattice.count + added.length);
      added.push(at);
    }
    this.added.push(added);
    this.addedSamplers.push(added.length > 0 ? new Sampler(condition.g.tape, joined(added), 0) : null);
    this.firstIds[condition.id + 1] = first + lattice.count + added.length;
  }
}

/** Doubling q reproduces these points exactly, because i / q does not change. */
function uniformLattice(region: Region, q: i32): Lattice {
  const coordinates: Vector[] = [];
  const centre = region.dimension > MOST_SAMPLED_INDICES ? centreOf(region) : EMPTY;
  for (let k = 0; k < centre.length; k++) coordinates.push(part(centre, k, 1));
  if (centre.length > 0) return new Lattice(coordinates);
  for (let k = 0; k < region.dimension; k++) {
    const line = blank(region.widths[k] > 0 && region.dimension <= MOST_SAMPLED_INDICES ? q + 1 : 1);
    for (let i = 0; i < line.length; i++)
      line[i] = i === q ? region.highs[k] : region.lows[k] + (f64(i) / q) * region.widths[k];
    coordinates.push(line);
  }
  const lattice = new Lattice(coordinates);
  if (region.boundaries.length > 0) lattice.keepOnly(region.mark(lattice.points));
  return lattice;
}

/** Which point of a uniform lattice this is, or NONE. */
function locate(lattice: Lattice, at: Vector): i32 {
  let cell = 0;
  for (let k = 0; k < at.length; k++) {
    const line = lattice.coordinates[k];
    const q = line.length - 1;
    const step = Math.round(((at[k] - line[0]) / (line[q] - line[0] || 1)) * q);
    if (!(step >= 0 && step <= q) || line[i32(step)] !== at[k]) return NONE;
    cell += i32(step) * lattice.strides[k];
  }
  return lattice.pointIn(cell);
}
