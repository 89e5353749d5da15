import type { Linearizer } from "./linearizer";
import { Operation } from "./tape";

/**
 * Shares out `weight` among the variables, by how much their widths cause the errors of the plane that was last made.
 * The errors flow back along the tape, each operand taking its share of a step's width.
 */
export function blameVariables({ ranges, errors }: Linearizer, weight: number, scores: number[]): void {
  const { low, high } = ranges;
  const { steps } = ranges.tape;
  const total = errors.reduce((sum, error) => sum + error, 0);
  if (!(total > 0 && total < Infinity)) return;
  const inherited = new Array<number>(steps.length).fill(0);
  const widthOf = (k: number) => (steps[k].operation === Operation.Given ? 0 : high[k] - low[k]);
  const sizeOf = (k: number) => Math.max(-low[k], high[k]);
  for (let k = steps.length - 1; k >= 0; k--) {
    const step = steps[k];
    const { operation, a, b } = step;
    const own = (errors[k] / total) * weight;
    const blame = own + inherited[k];
    if (blame === 0 || operation === Operation.Given) continue;
    const chosen = operation >= Operation.Power ? ranges.choiceOf(step) : -1;
    if (operation === Operation.Variable) scores[a] += blame;
    else if (chosen >= 0) inherited[chosen] += blame;
    else if (b < 0 || operation === Operation.Scale || operation === Operation.Select) inherited[a] += blame;
    else {
      const isProduct = operation === Operation.Multiply;
      const first = widthOf(a) * (isProduct ? sizeOf(b) : 1);
      const second = widthOf(b) * (isProduct ? sizeOf(a) : 1);
      const share = first / (first + second);
      const passed = share >= 0 ? share * inherited[k] + (isProduct ? 0.5 : share) * own : blame / 2;
      inherited[a] += passed;
      inherited[b] += blame - passed;
    }
  }
}
