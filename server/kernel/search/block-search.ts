import { isCrowded, keep, mark } from "../arena";
import { climbFrom, climbLines, isLine } from "../climb/climb";
import { copyOfPeak, isUndefined, peakAt } from "../climb/peak";
import { DefectCode, MOST_SAMPLED_INDICES, Op } from "../codes";
import { Peak, readPeakListList, writePeakListList } from "../generated/records";
import { Reader, Writer } from "../message";
import { countConstraints } from "../meter";
import { sortByValue } from "../order";
import { Block, Condition } from "../problem/problem";
import { Sampler } from "../tape/sampler";
import { Vector, blank, part } from "../vectors";
import { isConcave } from "./concavity";
import { crowdedAround } from "./coordinates";
import { Refinement, Relief } from "./resolution";
import { Samples } from "./sampling";
import { SpreadTops, distinctPeaks, isSamePeak, isolatedTops, lineClimbers } from "./starts";

// The most samples times instructions, and the most samples, that one block may use.
const WORK_BUDGET = 4e7;
const MOST_SAMPLES: f64 = 262_144;
const MOST_REGION_CLIMBS = 600;

/** Points to climb from besides the samples, per condition. */
export class Leads {
  /** The samples once missed a peak at each of the `hints`. The `known` peaks are those of the search before. */
  constructor(
    readonly hints: Vector[][],
    public known: Peak[][],
  ) {}
}

/** Finds the local maximisers of a block's conditions: it samples the set, and climbs from the samples that stand out. */
export class BlockSearch {
  isRefined: bool = false;
  /** The variables at the last usual search, and per condition what that found. A thorough one goes on from there. */
  private searchedAt: Vector | null = null;
  private values: Vector[] = [];
  private found: Peak[][] = [];

  constructor(
    private readonly block: Block,
    public samples: Samples,
  ) {}

  /** Each condition's peaks, highest first. */
  findPeaks(x: Vector, leads: Leads, isThorough: bool): Peak[][] {
    const block = this.block;
    if (!isThorough || !this.wasSearchedAt(x)) this.search(x, leads);
    const all: Peak[][] = [];
    for (let k = 0; k < block.conditions.length; k++) {
      let peaks: Peak[] = [];
      for (let i = 0; i < this.found[k].length; i++) peaks.push(copyOfPeak(this.found[k][i]));
      if (isThorough && this.mayHideMore(block.conditions[k], x, peaks))
        peaks = this.distinct(this.scoured(block.conditions[k], x, this.values[k], peaks));
      all.push(peaks);
    }
    return all;
  }

  /** Whether the samples of several indices could have stepped over a higher peak than those found. */
  private mayHideMore(condition: Condition, x: Vector, peaks: Peak[]): bool {
    if (condition.dimension > MOST_SAMPLED_INDICES) return false;
    if (condition.dimension < 2 || peaks.length === 0) return condition.dimension > 1;
    const top = peaks[0];
    return !isUndefined(top.value) && !(top.defect === DefectCode.Regular && isConcave(condition, x, top.at));
  }

  private wasSearchedAt(x: Vector): bool {
    const before = this.searchedAt;
    if (!before) return false;
    const now = this.variablesAt(x);
    for (let i = 0; i < now.length; i++) if (before[i] !== now[i]) return false;
    return true;
  }

  /** Only the block's own, because a large problem has as many blocks as variables. */
  private variablesAt(x: Vector): Vector {
    const tape = this.block.tape;
    const own = blank(tape.firstIndexOnly);
    for (let slot = 0; slot < own.length; slot++)
      own[slot] = tape.at(slot).op === Op.Variable ? x[tape.at(slot).a] : 0;
    return own;
  }

  private search(x: Vector, leads: Leads): void {
    const conditions = this.block.conditions;
    const hasIndex = this.block.region.dimension > 0;
    const marked = mark();
    for (let k = 0; k < conditions.length; k++) this.sampleAround(leads.hints[conditions[k].id]);
    if (hasIndex) this.values = this.resolvedValues(x);
    this.found = [];
    for (let k = 0; k < conditions.length; k++) {
      const condition = conditions[k];
      this.found.push(
        hasIndex ? this.climbFromAll(condition, x, this.values[k], leads) : climbFrom(condition, x, [], 0),
      );
    }
    if (this.block.region.dimension === 1 && isCrowded(marked)) this.keepOnlyPeaks(marked);
    this.searchedAt = this.variablesAt(x);
  }

  /** Along one index, no thorough search needs the samples' values. */
  private keepOnlyPeaks(marked: usize): void {
    const record = this.samples.write(writePeakListList(new Writer(), this.found)).finish();
    const reader = new Reader(keep(marked, record));
    this.found = readPeakListList(reader);
    this.samples = Samples.read(reader, this.block.region);
    this.values = [];
  }

  private sampleAround(hints: Vector[]): void {
    const region = this.block.region;
    for (let k = 0; k < hints.length && region.dimension === 1 && region.boundaries.length === 0; k++) {
      const line = this.samples.points;
      if (line.includes(hints[k][0]) || line.length > MOST_SAMPLES) continue;
      this.samples = Samples.onLattice(region, [crowdedAround(line, hints[k][0])]);
      this.isRefined = true;
    }
  }

  private distinct(peaks: Peak[]): Peak[] {
    return distinctPeaks(this.block.region, peaks, 4 * this.block.variableCount + 20);
  }

  private climbFromAll(condition: Condition, x: Vector, values: Vector, leads: Leads): Peak[] {
    const region = this.block.region;
    for (let i = 0; i < values.length; i++)
      if (isUndefined(values[i])) return [peakAt(this.samples.point(i), values[i], 0, DefectCode.Regular)];
    const last = leads.known[condition.id];
    if (region.dimension > MOST_SAMPLED_INDICES && last.length > 0)
      return climbFrom(condition, x, [last[0].at], 1);
    const peaks = this.climbFromSamples(condition, x, values);
    const starts = leads.hints[condition.id].slice();
    // Sparse samples might not find an earlier peak again.
    const known = leads.known[condition.id];
    const spacing = this.samples.spacing;
    for (let k = 0; k < known.length && region.dimension > 1; k++) {
      let isWanted = known[k].defect !== DefectCode.Flat;
      for (let i = 0; i < peaks.length && isWanted; i++)
        isWanted = !(region.distance(peaks[i].at, known[k].at) < spacing / 20);
      if (isWanted) starts.push(known[k].at);
    }
    return this.distinct(starts.length > 0 ? peaks.concat(climbFrom(condition, x, starts, spacing)) : peaks);
  }

  private climbFromSamples(condition: Condition, x: Vector, values: Vector): Peak[] {
    const region = this.block.region;
    const variables = this.block.variableCount;
    const lattice = this.samples.lattice;
    if (lattice && isLine(condition))
      return climbLines(condition, x, lineClimbers(lattice, values, 4 * variables + 20));
    const tops = lattice
      ? sortByValue(lattice.localMaxima(values, 0), values)
      : isolatedTops(region, this.samples.points, values);
    // Climb from the highest first, and go on for as long as the climbs keep finding new peaks.
    let peaks: Peak[] = [];
    for (let wanted = (lattice ? 20 : 6) + variables; peaks.length < min(wanted, tops.length);) {
      peaks = peaks.concat(this.climbFromTops(condition, x, tops.slice(peaks.length, wanted)));
      const distinct = distinctPeaks(region, peaks, peaks.length);
      let isolated = 0;
      for (let k = 0; k < distinct.length; k++) if (distinct[k].defect !== DefectCode.Flat) isolated++;
      wanted = min(MOST_REGION_CLIMBS + variables, 3 * isolated);
    }
    return peaks;
  }

  private climbFromTops(condition: Condition, x: Vector, tops: i32[]): Peak[] {
    const starts = new Array<Vector>(tops.length);
    for (let k = 0; k < tops.length; k++) starts[k] = this.samples.point(tops[k]);
    return climbFrom(condition, x, starts, this.samples.spacing);
  }

  /** Also climbs from high samples that are no local maxima, for as long as that adds to the `peaks`. */
  private scoured(condition: Condition, x: Vector, values: Vector, peaks: Peak[]): Peak[] {
    const region = this.block.region;
    const batch = 2 * region.dimension * region.dimension + this.block.variableCount;
    const tops = new SpreadTops(region, this.samples.points, values, this.samples.spacing);
    for (let count = -1; count < peaks.length;) {
      count = peaks.length;
      const found = this.climbFromTops(condition, x, tops.next(batch, peaks));
      for (let k = 0; k < found.length; k++) if (this.isNew(found[k], peaks, count)) peaks.push(found[k]);
    }
    return peaks;
  }

  /** Against the first `count` peaks. On a ridge or a flat stretch, only a higher point is news. */
  private isNew(other: Peak, peaks: Peak[], count: i32): bool {
    for (let k = 0; k < count; k++) {
      const isKnown =
        other.defect === DefectCode.Regular
          ? isSamePeak(this.block.region, peaks[k], other)
          : !(other.value > peaks[k].value + other.rounding);
      if (isKnown) return false;
    }
    return true;
  }

  /** The conditions' values on samples that are as dense as their oscillation at this x demands. */
  private resolvedValues(x: Vector): Vector[] {
    const block = this.block;
    const marked = mark();
    while (true) {
      const values = this.sampledValues(x);
      const lattice = this.samples.lattice;
      if (!lattice) return values;
      const refinement = new Refinement(lattice, this.samples.moved);
      for (let k = 0; k < values.length; k++)
        refinement.inspect(new Relief(block.conditions[k].g, x, values[k]));
      const finer = refinement.finerCoordinates(Math.min(MOST_SAMPLES, WORK_BUDGET / block.tape.length));
      if (!finer) return values;
      const record = Samples.onLattice(block.region, finer).write(new Writer()).finish();
      this.samples = Samples.read(new Reader(keep(marked, record)), block.region);
      this.isRefined = true;
    }
  }

  private sampledValues(x: Vector): Vector[] {
    const block = this.block;
    const count = this.samples.count;
    const values = new Array<Vector>(block.conditions.length);
    countConstraints(f64(count) * values.length, f64(block.tape.length) / values.length);
    const marked = mark();
    const table = keep(marked, new Sampler(block.tape, this.samples.points, 0).table(x, block.outputs));
    for (let k = 0; k < values.length; k++)
      values[k] = values.length === 1 ? table : part(table, k * count, count);
    return values;
  }
}
