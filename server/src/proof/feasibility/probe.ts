// Rigorous looks at single points, from which come the witnesses and the size of rounding errors.
import { contains, exactly, middleOf, type Interval } from "../arithmetic/interval";
import type { Budget } from "./budget";
import { findDoubt, type Doubt } from "./domain";
import type { Box, Enclosure } from "./enclosure";

export interface Sample {
  readonly at: readonly number[];
  readonly enclosure: Enclosure;
  readonly value: Interval;
  /** The most that rounding can have moved the value. */
  readonly noise: number;
  /** Set where the expression is undefined at the point, or within rounding of a pole. */
  readonly fault?: Doubt;
}

/** The point of a box that has the given coordinates in [−1, 1]. */
export function pointOf(box: Box, coordinates: readonly number[]): number[] {
  return box.map(({ low, high }, axis) => {
    const share = (1 + coordinates[axis]) / 2;
    return Math.min(Math.max((1 - share) * low + share * high, low), high);
  });
}

/** The middle of a box, but 0 where a side holds it: the commonest place for a pole. */
export function plainestPoint(box: Box): number[] {
  return box.map((side) => (contains(side, 0) ? 0 : middleOf(side)));
}

/** Undefined unless the point is certainly in the set, and the expression certainly defined or certainly faulty. */
export function probe(
  fixed: Enclosure,
  root: number,
  at: readonly number[],
  budget: Budget,
): Sample | undefined {
  const enclosure = fixed.over(at.map(exactly));
  if (!enclosure) return undefined;
  budget.chargeEnclosure(enclosure);
  if (!isInSet(enclosure, budget)) return undefined;
  const fault = findDoubt(enclosure, root, budget);
  if (fault && !((fault.isPole || fault.isCertain) && isDecided(enclosure, root, fault))) return undefined;
  return { at, enclosure, value: enclosure.ranges[root], noise: enclosure.models[root].error, fault };
}

/** Whether every point of the box is in the set and meets the conditions. */
export function isInSet(enclosure: Enclosure, budget: Budget): boolean {
  return !enclosure.isPartial && enclosure.tape.cuts.every((cut) => !findDoubt(enclosure, cut, budget));
}

/** Whether no undecided `select` could be the cause of a doubt, or pass the doubtful step over. */
export function isDecided(enclosure: Enclosure, root: number, doubt: Doubt): boolean {
  const isOpen = (place: number) => {
    const step = enclosure.tape.steps[place];
    return step.node.kind === "select" && enclosure.choiceOf(step) === undefined;
  };
  // A select whose own test is in doubt cannot be decided, and the fault counts whichever branch it would take.
  const guards = (place: number) =>
    !enclosure.liveSteps(enclosure.tape.steps[place].operands[0]).includes(doubt.step);
  return !enclosure.liveSteps(root).some((place) => isOpen(place) && guards(place));
}
