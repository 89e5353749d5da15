// The host's side of server/kernel/operations/records.ts.

import { DefectCode, InnerEnd } from "../../../kernel/codes";
import { Writer, type Reader } from "../../wasm/message";
import type { Problem } from "../problem/problem";
import {
  NO_POINTS,
  type Margins,
  type Peak,
  type Standing,
  type Support,
  type SupportingSite,
  type Survey,
} from "../standing";

/** Where an inner solver ended on its finite problem. */
export interface InnerOutcome {
  readonly end: "solved" | "stalled" | "limit" | "infeasible" | "unbounded";
  readonly steps: number;
  readonly iterate: Standing;
  readonly support: Support;
}

const ENDS: Readonly<Record<number, InnerOutcome["end"]>> = {
  [InnerEnd.Solved]: "solved",
  [InnerEnd.Stalled]: "stalled",
  [InnerEnd.Limit]: "limit",
  [InnerEnd.Infeasible]: "infeasible",
  [InnerEnd.Unbounded]: "unbounded",
};

export function supportRecord(support: Support): Float64Array {
  if (support.length === 0) return NO_POINTS;
  const record = new Writer(16 * support.length);
  for (let k = 0; k < support.length; k++) {
    const { condition, at, peak, multiplier } = support[k];
    record
      .number(condition.id)
      .vector(at)
      .flag(peak !== undefined);
    if (peak) record.vector(peak.record);
    record.number(multiplier);
  }
  return record.finish();
}

export function readOutcome(reader: Reader, problem: Problem): InnerOutcome {
  const end = ENDS[reader.integer()];
  const steps = reader.integer();
  const iterate = readStanding(reader, problem);
  const support: SupportingSite[] = [];
  for (let left = reader.integer(); left > 0; left--) {
    const condition = problem.conditions[reader.integer()];
    const at = reader.vector(condition.set.axes.length);
    support.push({
      condition,
      at,
      peak: reader.flag() ? readPeak(reader) : undefined,
      multiplier: reader.number(),
    });
  }
  return { end, steps, iterate, support };
}

export function readSurvey(reader: Reader, problem: Problem): Survey {
  const first = reader.at;
  const { x, worst, lift, objective } = readStanding(reader, problem);
  const peaks: Peak[][] = [];
  for (let id = 0; id < worst.length; id++) {
    peaks.push([]);
    for (let left = reader.integer(); left > 0; left--) peaks[id].push(readPeak(reader));
  }
  const record = reader.numbers.subarray(first, reader.at);
  const isFeasible = reader.flag();
  const isNearlyMet = reader.flag();
  const shortfallRatio = reader.number();
  const objectiveAim = reader.number();
  const margins: Margins[] = [];
  while (reader.hasMore)
    margins.push({ goal: reader.number(), aim: reader.number(), allowance: reader.number() });
  return {
    x,
    worst,
    lift,
    objective,
    peaks,
    isFeasible,
    isNearlyMet,
    shortfallRatio,
    objectiveAim,
    margins,
    record,
  };
}

function readStanding(reader: Reader, { size, conditions: { length } }: Problem): Standing {
  return {
    x: reader.vector(size),
    worst: reader.vector(length),
    lift: reader.vector(length),
    objective: reader.number(),
  };
}

function readPeak(reader: Reader): Peak {
  const first = reader.at;
  const at = reader.counted();
  const value = reader.number();
  const rounding = reader.number();
  const isRegular = reader.integer() === DefectCode.Regular;
  const carriers = reader.integer();
  // Its freedom, its curvature and its carriers matter only to the kernel.
  reader.skip(reader.integer());
  reader.skip(reader.integer() + carriers * (at.length + 2));
  return {
    at,
    value,
    rounding,
    isRegular,
    isCarried: carriers > 0,
    record: reader.numbers.subarray(first, reader.at),
  };
}
