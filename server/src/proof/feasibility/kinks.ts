// At a kink or a jump the proof takes the smooth pieces one by one, each with a cut that says where it applies.
import { ENCLOSURES } from "../arithmetic/builtins";
import { ENTIRE, NOT_NEGATIVE, NOT_POSITIVE, exactly, interval, middleOf } from "../arithmetic/interval";
import { segmentOf, type Test } from "../../expression/node";
import type { Enclosure } from "./enclosure";
import type { Condition } from "./tape";

/** A place in a box where a step changes from one formula to another, because `operand` passes `at`. */
export interface Kink {
  readonly operand: number;
  readonly at: number;
  /** How many such places the step has in the box. */
  readonly count: number;
  readonly isJump?: true;
  /** Set for a `select`. Any other jump is that of a function with whole values, which is its own `operand`. */
  readonly test?: Test;
}

export function kinkOf(enclosure: Enclosure, place: number): Kink | undefined {
  const step = enclosure.tape.steps[place];
  const { node, operands } = step;
  const [operand, , gap] = operands;
  if (step.axes === 0 || operand === undefined) return undefined;
  const { low, high } = enclosure.ranges[operand];
  if (node.kind === "call") {
    const found = ENCLOSURES[node.name].breakIn?.({ low, high });
    if (!found?.jump) return found && { operand, at: found.at, count: found.count };
    const values = enclosure.ranges[place];
    const count = values.high - values.low;
    return count > 0 ? { operand: place, at: Math.floor(middleOf(values)), count, isJump: true } : undefined;
  }
  if (node.kind === "interp") {
    const { xs } = node.table;
    const first = segmentOf(node.table, low) + 1;
    const segment = segmentOf(node.table, high);
    const last = xs[segment] === high ? segment - 1 : segment;
    return first <= last ? { operand, at: xs[(first + last) >> 1], count: last - first + 1 } : undefined;
  }
  if (gap === undefined || enclosure.choiceOf(step) !== undefined) return undefined;
  return node.kind === "select"
    ? { operand, at: 0, count: 1, isJump: true, test: node.test }
    : { operand: gap, at: 0, count: 1 };
}

/** Two conditions, of which every point where the operand is defined meets one. */
export function casesOf({ operand: step, at, isJump, test }: Kink): Condition[] {
  if (test === undefined)
    return [interval(-Infinity, at), interval(isJump ? at + 1 : at, Infinity)].map((within) => ({
      step,
      within,
    }));
  return [
    { step, within: test === "==" ? exactly(0) : NOT_POSITIVE, isNonzero: test === "<" },
    { step, within: test === "==" ? ENTIRE : NOT_NEGATIVE, isNonzero: test !== "<" },
  ];
}
