import { isCrowded, keep } from "../arena";
import { InnerEnd, NONE } from "../codes";
import { Evaluation, Peak, PointRecord } from "../generated/records";
import { Reader, Writer } from "../message";
import { Condition, Problem } from "../problem/problem";
import { EMPTY, Vector } from "../vectors";

/** One constraint of a finite problem: a condition at one point of its index set. A condition's are consecutive. */
export type PointId = i32;

/** A point x with the values of all the finite problem's constraints, by point. */
export class Iterate {
  /** Where the points follow maximisers, `peaks` holds those of each condition. */
  constructor(
    readonly evaluation: Evaluation,
    readonly values: Vector,
    readonly peaks: Peak[][] | null,
  ) {}
}

/** A condition at one point, linearised at an iterate. */
export class Row {
  value: f64 = 0;
  rounding: f64 = 0;
  gradient: Vector = EMPTY;
  multiplier: f64 = 0;

  /** `peak` is the maximiser that the point follows, if it does not stay put. */
  constructor(
    readonly pointId: PointId,
    readonly condition: Condition,
    readonly at: Vector,
    readonly peak: Peak | null,
  ) {}
}

export function rowsOf(problem: Problem, points: PointRecord[]): Row[] {
  const rows = new Array<Row>(points.length);
  for (let j = 0; j < rows.length; j++) {
    rows[j] = new Row(NONE, problem.conditions[points[j].condition], points[j].at, points[j].peak);
    rows[j].multiplier = points[j].multiplier;
  }
  return rows;
}

export function recordsOf(rows: Row[]): PointRecord[] {
  const points = new Array<PointRecord>(rows.length);
  for (let j = 0; j < rows.length; j++)
    points[j] = new PointRecord(rows[j].condition.id, rows[j].at, rows[j].peak, rows[j].multiplier);
  return points;
}

/** The points that hold a solution in place, with their positive multipliers. */
export class Support {
  readonly pointIds: PointId[] = [];
  readonly multipliers: f64[] = [];

  static of(rows: Row[]): Support {
    const support = new Support();
    for (let j = 0; j < rows.length; j++)
      if (rows[j].multiplier > 0) support.add(rows[j].pointId, rows[j].multiplier);
    return support;
  }

  add(pointId: PointId, multiplier: f64): void {
    this.pointIds.push(pointId);
    this.multipliers.push(multiplier);
  }
}

/** Where an inner solver stands. */
export class Position {
  end: InnerEnd = InnerEnd.Limit;
  steps: i32 = 0;

  constructor(
    public iterate: Iterate,
    public support: Support,
  ) {}

  /**
   * Frees what the steps since the mark have left behind, once that is much. Of all that they allocated, only the
   * position and the points that this returns may be used afterwards.
   */
  tidy(finite: FiniteProblem, marked: usize, pointIds: PointId[]): PointId[] {
    if (!isCrowded(marked)) return pointIds;
    const support = this.support;
    const writer = finite.writeIterate(new Writer(), this.iterate).number(support.pointIds.length);
    for (let k = 0; k < support.pointIds.length; k++)
      writer.number(support.pointIds[k]).number(support.multipliers[k]);
    for (let k = 0; k < pointIds.length; k++) writer.number(pointIds[k]);
    const reader = new Reader(keep(marked, writer.finish()));
    this.iterate = finite.readIterate(reader);
    this.support = new Support();
    for (let left = reader.integer(); left > 0; left--) this.support.add(reader.integer(), reader.number());
    const kept: PointId[] = [];
    while (reader.hasMore) kept.push(reader.integer());
    return kept;
  }
}

/** What an inner solver solves: the grid problem SIP_q, or the reduced problem of Phase 2. */
export abstract class FiniteProblem {
  /** Per condition its first point, and after them the number of points. */
  readonly firstIds: StaticArray<PointId>;
  /** Points that are worth keeping in every working set. */
  readonly backbone: PointId[] = [];

  constructor(readonly problem: Problem) {
    this.firstIds = new StaticArray<PointId>(problem.conditions.length + 1);
  }

  /** It may overwrite the values of every earlier iterate but `from` and `spared`. */
  abstract evaluate(x: Vector, from: Iterate, spared: Iterate): Iterate;

  /** Appends the points of a condition whose values exceed both their neighbours' and the floor. */
  abstract collectTops(iterate: Iterate, condition: Condition, floor: f64, tops: PointId[]): void;

  /** Without its numbers. */
  abstract rowOf(iterate: Iterate, condition: Condition, pointId: PointId): Row;

  abstract writeIterate(writer: Writer, iterate: Iterate): Writer;
  abstract readIterate(reader: Reader): Iterate;

  get size(): i32 {
    return this.firstIds[this.firstIds.length - 1];
  }

  conditionOf(pointId: PointId): Condition {
    let low = 0;
    for (let high = this.firstIds.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.firstIds[middle] <= pointId) low = middle;
      else high = middle;
    }
    return this.problem.conditions[low];
  }

  /** The tops of all conditions above one floor. */
  tops(iterate: Iterate, floor: f64): PointId[] {
    const tops: PointId[] = [];
    for (let id = 0; id < this.problem.conditions.length; id++)
      this.collectTops(iterate, this.problem.conditions[id], floor, tops);
    return tops;
  }
}
