import type { Operator, Test } from "../../expression/node";
import { powerRange, selfPowerRange } from "./function-ranges";
import { add, divide, integerPower, interval, multiply, subtract, type Interval } from "./interval";

/** `same` says that both operands are one expression, which narrows a product and a power. */
export function operatorRange(operator: Operator, a: Interval, b: Interval, same: boolean): Interval {
  switch (operator) {
    case "+":
      return add(a, b);
    case "-":
      return subtract(a, b);
    case "*":
      return same ? integerPower(a, 2) : multiply(a, b);
    case "/":
      return divide(a, b);
    case "^":
      return same ? selfPowerRange(a) : powerRange(a, b);
    case "min":
      return interval(Math.min(a.low, b.low), Math.min(a.high, b.high));
    case "max":
      return interval(Math.max(a.low, b.low), Math.max(a.high, b.high));
  }
}

/** How a test comes out on all of `gap`, or undefined where it can go both ways. */
export function decide(test: Test, { low, high }: Interval, isNonzero = false): boolean | undefined {
  if (low > 0 || (low === 0 && isNonzero)) return false;
  if (high < 0 || (high === 0 && isNonzero)) return test !== "==";
  if (test === "<") return low === 0 ? false : undefined;
  if (test === "<=") return high === 0 ? true : undefined;
  return isNonzero ? false : low === high ? true : undefined;
}
