import { magnitude, mignitude } from "../arithmetic/interval";
import type { Enclosure } from "./enclosure";

/**
 * The size of the terms that add up to a step's value, at the point of the box where they are smallest. Whatever
 * the proof excuses as rounding is measured against this, so large terms elsewhere can never hide a fault.
 */
export function termSize(enclosure: Enclosure, root: number): number {
  const sizes = new Map<number, number>();
  for (const place of enclosure.liveSteps(root)) {
    const size = sizeOf(enclosure, place, (operand) => sizes.get(operand) ?? 0);
    sizes.set(place, size < Number.MAX_VALUE ? size : 0);
  }
  return sizes.get(root) ?? 0;
}

function sizeOf(enclosure: Enclosure, place: number, terms: (operand: number) => number): number {
  const { ranges } = enclosure;
  const step = enclosure.tape.steps[place];
  const { node } = step;
  const harmonics = enclosure.route.harmonics.get(place);
  if (harmonics) return mignitude(harmonics.offset) + harmonics.sum.leastTerms(ranges[harmonics.base]);
  const [a, b, c] = step.operands;
  const chosen = enclosure.choiceOf(step);
  if (chosen !== undefined) return terms(chosen);
  if (node.kind === "select") return Math.min(terms(b), terms(c));
  if (node.kind === "call" && node.name === "abs") return terms(a);
  const own = mignitude(ranges[place]);
  if (node.kind !== "binary") return own;
  switch (node.operator) {
    case "+":
    case "-":
      return terms(a) + terms(b);
    case "*":
      return Math.max(terms(a) * mignitude(ranges[b]), mignitude(ranges[a]) * terms(b));
    case "/":
      return terms(a) / magnitude(ranges[b]);
    case "^":
      return ranges[b].low >= 1 ? Math.max(own, (own * terms(a)) / magnitude(ranges[a])) : own;
    default:
      return Math.min(terms(a), terms(b));
  }
}
