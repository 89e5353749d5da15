// A condition on sqrt(a) − r is one on a, which is smoother and often a polynomial.
import { ENCLOSURES } from "../arithmetic/builtins";
import { rootPreimage } from "../arithmetic/function-ranges";
import { add, contains, divide, magnitude, multiply, subtract } from "../arithmetic/interval";
import type { Interval } from "../arithmetic/interval";
import type { Operator } from "../../expression/node";
import type { Condition, Ranges } from "./tape";

/** Conditions on the innermost steps possible, which hold wherever the given one does. */
export function innermostPreimage(enclosure: Ranges, condition: Condition): Condition[] {
  const innermost: Condition[] = [];
  const seen = new Set<number>();
  const pending = [condition];
  for (let next = pending.pop(); next; next = pending.pop()) {
    // A step that is met twice stays whole, or a maximum of shared maxima would take exponential time.
    const inner = seen.has(next.step) ? undefined : preimageOf(enclosure, next);
    seen.add(next.step);
    if (inner) pending.push(...inner);
    else innermost.push(next);
  }
  return innermost;
}

/** The same for a step's operands, if there are conditions on them that say about as much. */
export function preimageOf({ tape, ranges }: Ranges, condition: Condition): Condition[] | undefined {
  const { within, isNonzero } = condition;
  const { node, operands } = tape.steps[condition.step];
  const [a, b] = operands;
  if (node.kind === "call") {
    const preimage = isNonzero ? undefined : ENCLOSURES[node.name].preimage?.(within);
    return preimage && [{ step: a, within: preimage }];
  }
  if (node.kind !== "binary") return undefined;
  if (node.operator === "max" || node.operator === "min") {
    const bindsBoth = node.operator === "max" ? within.low === -Infinity : within.high === Infinity;
    return bindsBoth && !isNonzero ? [a, b].map((step) => ({ step, within })) : undefined;
  }
  const isLeft = tape.steps[a].axes !== 0;
  if (isLeft === (tape.steps[b].axes !== 0)) return undefined;
  const fixed = ranges[isLeft ? b : a];
  const preimage = operandRange(node.operator, within, fixed, isLeft);
  const keepsZero = magnitude(fixed) === 0 || (node.operator !== "+" && node.operator !== "-");
  return preimage && [{ step: isLeft ? a : b, within: preimage, isNonzero: isNonzero && keepsZero }];
}

/** Where one operand must lie for the result to be `within`, the other being `fixed`. */
function operandRange(
  operator: Operator,
  within: Interval,
  fixed: Interval,
  isLeft: boolean,
): Interval | undefined {
  if (operator === "+") return subtract(within, fixed);
  if (operator === "-") return isLeft ? add(within, fixed) : subtract(fixed, within);
  if (contains(fixed, 0)) return undefined;
  if (operator === "*") return divide(within, fixed);
  if (!isLeft) return undefined;
  if (operator === "/") return multiply(within, fixed);
  return fixed.low > 0 && fixed.high < 1 ? rootPreimage(within, fixed) : undefined;
}
