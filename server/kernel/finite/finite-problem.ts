import { isCrowded, keep } from "../arena";
import { Peak } from "../climb/peak";
import { InnerEnd } from "../codes";
import { Reader, Writer } from "../message";
import { Condition, Problem } from "../problem/problem";
import { Standing } from "../problem/standing";
import { EMPTY, Vector } from "../vectors";

/** One constraint of a finite problem: a condition at one point of its index set. A condition's are consecutive. */
export type Site = i32;

/** A point x with the values of all the finite problem's constraints, by site. */
export class Iterate {
  /** Where the sites follow maximisers, `peaks` holds those of each condition. */
  constructor(
    readonly standing: Standing,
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

  /** `peak` is the maximiser that the site follows, if it does not stay put. */
  constructor(
    readonly site: Site,
    readonly condition: Condition,
    readonly at: Vector,
    readonly peak: Peak | null,
  ) {}
}

/** The sites that hold a solution in place, with their positive multipliers. */
export class Support {
  readonly sites: Site[] = [];
  readonly multipliers: f64[] = [];

  /** Of the rows, with their multipliers divided by `weight`. */
  static of(rows: Row[], weight: f64): Support {
    const support = new Support();
    for (let j = 0; j < rows.length; j++)
      if (rows[j].multiplier > 0) support.add(rows[j].site, rows[j].multiplier / weight);
    return support;
  }

  add(site: Site, multiplier: f64): void {
    this.sites.push(site);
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
   * position and the sites that this returns may be used afterwards.
   */
  tidy(finite: FiniteProblem, marked: usize, sites: Site[]): Site[] {
    if (!isCrowded(marked)) return sites;
    const support = this.support;
    const writer = finite.writeIterate(new Writer(), this.iterate).number(support.sites.length);
    for (let k = 0; k < support.sites.length; k++)
      writer.number(support.sites[k]).number(support.multipliers[k]);
    for (let k = 0; k < sites.length; k++) writer.number(sites[k]);
    const reader = new Reader(keep(marked, writer.finish()));
    this.iterate = finite.readIterate(reader);
    this.support = new Support();
    for (let left = reader.integer(); left > 0; left--) this.support.add(reader.integer(), reader.number());
    const kept: Site[] = [];
    while (reader.hasMore) kept.push(reader.integer());
    return kept;
  }
}

/** What an inner solver solves: the grid problem SIP_q, or the reduced problem of Phase 2. */
export abstract class FiniteProblem {
  /** Per condition its first site, and after them the number of sites. */
  readonly firstSites: StaticArray<Site>;
  /** Sites that are worth keeping in every working set. */
  readonly backbone: Site[] = [];

  constructor(readonly problem: Problem) {
    this.firstSites = new StaticArray<Site>(problem.conditions.length + 1);
  }

  /** It may overwrite the values of every earlier iterate but `from` and `spared`. */
  abstract evaluate(x: Vector, from: Iterate, spared: Iterate): Iterate;

  /** Appends the sites of a condition whose values exceed both their neighbours' and the floor. */
  abstract collectTops(iterate: Iterate, condition: Condition, floor: f64, tops: Site[]): void;

  /** Without its numbers. */
  abstract rowOf(iterate: Iterate, condition: Condition, site: Site): Row;

  abstract writeIterate(writer: Writer, iterate: Iterate): Writer;
  abstract readIterate(reader: Reader): Iterate;

  get size(): i32 {
    return this.firstSites[this.firstSites.length - 1];
  }

  conditionOf(site: Site): Condition {
    let low = 0;
    for (let high = this.firstSites.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.firstSites[middle] <= site) low = middle;
      else high = middle;
    }
    return this.problem.conditions[low];
  }

  /** The tops of all conditions above one floor. */
  tops(iterate: Iterate, floor: f64): Site[] {
    const tops: Site[] = [];
    for (let id = 0; id < this.problem.conditions.length; id++)
      this.collectTops(iterate, this.problem.conditions[id], floor, tops);
    return tops;
  }
}
