import { interval } from "../arithmetic/interval";
import type { Budget } from "./budget";
import type { Enclosure } from "./enclosure";
import { Queue } from "./queue";
import { halved, needsTwoHalvings, split, type Part } from "./split";
import { STOPPED, type Verification } from "./verification";
import { innermostPreimage } from "./preimage";

/** Claims get this many boxes even when others have used up the budget. */
const LEAST_BOXES = 16;
/** The share of the budget that may go into reaching goals below the allowance. */
const GOAL_SHARE = 1 / 4;
/** Once a violation is known, the share of the budget that may go into finding its top and its rivals. */
const WITNESS_SHARE = 1 / 50;
/** A few boxes that cannot be divided may border on one that tells more; many will not. */
const MOST_DEAD_ENDS = 200;

interface Region extends Part {
  /** The claims that are not settled here, each with the bound that it has reached. */
  readonly open: readonly { readonly verification: Verification; readonly bound: number }[];
  readonly bound: number;
  readonly depth: number;
  /** Whether doubles have been found to cancel here. */
  readonly isPrecise: boolean;
}

/** Thrown at a checkpoint once the proof has to stop. */
export class Stop extends Error {}

/** Branch and bound over an index set, highest bound first, for claims that share a tape. */
export function search(fixed: Enclosure, verifications: readonly Verification[], budget: Budget): void {
  // Among boxes without a bound the smallest comes first, which leads straight down to a pole.
  const queue = new Queue<Region>((a, b) => a.bound > b.bound || (a.bound === b.bound && a.depth > b.depth));
  const box = fixed.tape.set.axes.map(({ low, high }) => interval(low, high));
  const open = verifications.map((verification) => ({ verification, bound: Infinity }));
  const conditions = fixed.conditions.flatMap((condition) => innermostPreimage(fixed, condition));
  queue.push({ box, conditions, open, bound: Infinity, depth: 0, isPrecise: false });

  const start = budget.spent;
  let limit = budget.total;
  let isViolated = false;
  let deadEnds = 0;
  let reason = "The proof used up its budget of boxes.";
  for (let boxes = 0; boxes < LEAST_BOXES || (budget.spent < limit && deadEnds < MOST_DEAD_ENDS); boxes++) {
    const region = queue.pop();
    if (!region) return;
    if (budget.spent > GOAL_SHARE * budget.total)
      for (const { verification } of region.open) verification.relax();
    let parts: Region[] | undefined;
    try {
      budget.checkpoint();
      parts = examine(region.isPrecise ? fixed.precise : fixed, region, budget);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      queue.push(region);
      reason = STOPPED;
      break;
    }
    if (parts?.length === 0) deadEnds++;
    for (const part of parts ?? []) queue.push(part);
    if (!isViolated && region.open.some(({ verification }) => verification.isViolated)) {
      isViolated = true;
      limit = Math.min(limit, 2 * budget.spent - start + WITNESS_SHARE * budget.total);
    }
  }
  for (const region of queue.items)
    for (const { verification, bound } of region.open) verification.abandon(bound, reason);
}

/** The parts that are left to do: undefined if the region is settled, and none if it cannot be divided. */
function examine(fixed: Enclosure, region: Region, budget: Budget): Region[] | undefined {
  const pending = region.open.filter(({ verification, bound }) => !verification.settles(bound));
  const enclosure = pending.length > 0 && fixed.over(region.box, region.conditions);
  if (!enclosure) return undefined;
  budget.chargeEnclosure(enclosure);
  const open = pending.flatMap(({ verification, bound }) => {
    const openBox = verification.judge(enclosure, bound, region.depth);
    return openBox ? [{ verification, ...openBox }] : [];
  });
  if (open.length === 0) return undefined;
  const worst = open.reduce((a, b) => (b.bound > a.bound ? b : a));
  if (open.some(({ lacksPrecision }) => lacksPrecision))
    return [{ ...region, open, bound: worst.bound, isPrecise: true }];
  const halves = split(enclosure, worst.subject, worst.obstacle, budget);
  const isFarOff =
    worst.obstacle === "error" && needsTwoHalvings(enclosure, worst.subject, worst.verification.allowance);
  const parts = isFarOff ? halves.flatMap(halved) : halves;
  if (parts.length === 0)
    for (const openBox of open) openBox.verification.abandonSmallest(enclosure, openBox);
  return parts.map(({ box, conditions }) => ({
    box,
    conditions,
    open,
    bound: worst.bound,
    depth: region.depth + 1,
    isPrecise: region.isPrecise,
  }));
}
