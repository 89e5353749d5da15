import { isInteger } from "../../arithmetic/function-ranges";
import type { Interval } from "../../arithmetic/interval";
import type { Step } from "../tape";
import { PRECISE_FUNCTIONS, power, reciprocal, wholePower } from "./functions";
import { PreciseModel } from "./model";

export { PreciseModel };

/** A step's precise model from those of its operands; undefined where doubles are all there is. */
export function preciseModelOf(
  { node, operands }: Step,
  models: readonly PreciseModel[],
  ranges: readonly Interval[],
): PreciseModel | undefined {
  const [a, b] = operands.map((operand) => models[operand]);
  const [first, second] = operands.map((operand) => ranges[operand]);
  if (node.kind === "call" && node.name === "abs")
    return first.low >= 0 ? a : first.high <= 0 ? a.scaled(-1) : undefined;
  if (node.kind === "call") return PRECISE_FUNCTIONS[node.name]?.(a);
  if (node.kind !== "binary") return undefined;
  switch (node.operator) {
    case "+":
      return a.plus(b);
    case "-":
      return a.plus(b, -1);
    case "*":
      return a.times(b);
    case "/":
      return a.times(reciprocal(b));
    case "^":
      return isInteger(second) ? wholePower(a, second.low) : power(a, b);
    default:
      return undefined;
  }
}
