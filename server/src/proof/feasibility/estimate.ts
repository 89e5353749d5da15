import { interval } from "../arithmetic/interval";
import { addUp } from "../arithmetic/rounding";
import { scale, shift } from "../arithmetic/taylor";
import type { Budget } from "./budget";
import type { Enclosure } from "./enclosure";
import { maximize, type Maximum } from "./maximize";
import { preimageOf } from "./preimage";
import type { Condition } from "./tape";

/** A maximum in the claim's own units. */
export interface Estimate extends Maximum {
  /** The step whose model was maximised, and the error of that model. */
  readonly subject: number;
  readonly error: number;
}

/** Maximises a claim on a box. Where it is a monotone function of a smoother step, as a norm is, that step is used. */
export function estimate(enclosure: Enclosure, root: number, level: number, budget: Budget): Estimate {
  const { models, cuts } = enclosure;
  const chain = monotoneChain(enclosure, root, level);
  const { step: subject, within } = chain[0];
  if (subject === root) {
    const { bound, value, point, isCutShort } = maximize(models[root], cuts, level, budget);
    return { bound, value, point, isCutShort, subject, error: models[root].error };
  }
  // The claim can only pass its level where side·(subject − edge) is not negative.
  const [side, edge] = within.high === Infinity ? [1, within.low] : [-1, within.high];
  const model = scale(shift(models[subject], -edge), side);
  const path = chain.map(({ step }) => step);
  const claimAt = (excess: number) => {
    if (excess === -Infinity) return excess;
    const reach = addUp(side * edge, excess);
    return enclosure.rangeAlong(path, side > 0 ? interval(-Infinity, reach) : interval(-reach, Infinity))
      .high;
  };
  const { bound, value, point, isCutShort } = maximize(model, cuts, 0, budget);
  const error = claimAt(bound) - claimAt(bound - model.error) || 0;
  return { bound: claimAt(bound), value: claimAt(value), point, isCutShort, subject, error };
}

/** The conditions under which `root` reaches `level`, from the argument of the innermost monotone function outwards. */
function monotoneChain(enclosure: Enclosure, root: number, level: number): Condition[] {
  const chain: Condition[] = [{ step: root, within: interval(level, Infinity) }];
  let length = 1;
  for (;;) {
    const outer = chain[chain.length - 1];
    const inner = preimageOf(enclosure, outer);
    if (inner?.length !== 1 || Number.isFinite(inner[0].within.low) === Number.isFinite(inner[0].within.high))
      break;
    chain.push(inner[0]);
    const { node } = enclosure.tape.steps[outer.step];
    if (node.kind !== "binary" || node.operator === "^") length = chain.length;
  }
  return chain.slice(0, length).reverse();
}
