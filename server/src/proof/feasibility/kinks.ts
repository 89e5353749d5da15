// At a kink or a jump the proof takes the smooth pieces one by one, each with a cut that says where it applies.
import { ENTIRE, NOT_NEGATIVE, NOT_POSITIVE, exactly, interval } from "../arithmetic/interval";
import { segmentOf, type Test } from "../../expression/node";
import type { Condition, Enclosure } from "./enclosure";

/** A place in a box where a step changes from one formula to another, because `operand` passes `at`. */
export interface Kink {
  readonly operand: number;
  readonly at: number;
  /** How many such places the step has in the box. */
  readonly count: number;
  /** Set for a `select`, which may jump there. */
  readonly test?: Test;
}

export function kinkOf(enclosure: Enclosure, place: number): Kink | undefined {
  const step = enclosure.tape.steps[place];
  const { node, operands } = step;
  const [operand, , gap] = operands;
  if (step.axes === 0 || operand === undefined) return undefined;
  const { low, high } = enclosure.ranges[operand];
  if (node.kind === "call")
    return node.name === "abs" && low < 0 && high > 0 ? { operand, at: 0, count: 1 } : undefined;
  if (node.kind === "interp") {
    const { xs } = node.table;
    const first = segmentOf(node.table, low) + 1;
    const segment = segmentOf(node.table, high);
    const last = xs[segment] === high ? segment - 1 : segment;
    return first <= last ? { operand, at: xs[(first + last) >> 1], count: last - first + 1 } : undefined;
  }
  if (gap === undefined || enclosure.choiceOf(step) !== undefined) return undefined;
  return node.kind === "select"
    ? { operand, at: 0, count: 1, test: node.test }
    : { operand: gap, at: 0, count: 1 };
}

/** Two conditions, of which every point where the operand is defined meets one. */
export function casesOf({ operand: step, at, test }: Kink): Condition[] {
  if (test === undefined)
    return [interval(-Infinity, at), interval(at, Infinity)].map((within) => ({ step, within }));
  return [
    { step, within: test === "==" ? exactly(0) : NOT_POSITIVE, isNonzero: test === "<" },
    { step, within: test === "==" ? ENTIRE : NOT_NEGATIVE, isNonzero: test !== "<" },
  ];
}
