// An integrand may be unbounded at an end of a cell, as 1/√s is. With w the distance from that end, as a share of the
// cell, each node is enclosed as an interval times a power of w, and the power is integrated.

import { operandsOf, type Node, type NodeId } from "../../expression/node";
import { expRange, powerRange } from "../../proof/arithmetic/function-ranges";
import { ENCLOSURES } from "../../proof/arithmetic/builtins";
import { ENTIRE, ONE, absolute, add, contains, divide, exactly, hull } from "../../proof/arithmetic/interval";
import {
  interval,
  magnitude,
  multiply,
  negate,
  subtract,
  type Interval,
} from "../../proof/arithmetic/interval";
import type { Models } from "./models";

/** The values lie in factor·w^order. */
export interface Power {
  readonly factor: Interval;
  readonly order: number;
}

const UP_TO_ONE = interval(0, 1);
/** log(w) lies in LOG_FACTOR·w^LOG_ORDER. */
const [LOG_FACTOR, LOG_ORDER] = [interval(-6, 0), -1 / 16];
const HIGHEST_ORDER = 1000;

/**
 * The mean of `root` over the cell that `models` were last moved to. `zeroOf` gives the remainder of Taylor's theorem
 * for a node that is exactly 0 at the end.
 */
export function meanFromEnd(
  models: Models,
  root: NodeId,
  zeroOf: (id: NodeId) => Power | undefined,
): Interval {
  const powers: Power[] = [];
  for (const { id, node, operands } of models.steps.list.slice(0, models.steps.placeOf(root) + 1)) {
    const range = models.rangeOf(id);
    const plain = { factor: range, order: 0 };
    const isBounded = magnitude(range) < Infinity;
    if (isBounded && !contains(range, 0)) powers.push(plain);
    else {
      const [a, b] = operands.map((operand) => powers[operand]);
      const derived = a && combined(node, a, b, b && models.rangeOf(operandsOf(node)[1]));
      const candidates = [isBounded ? zeroOf(id) : undefined, derived, plain];
      const useful = candidates.filter((each) => each && magnitude(each.factor) < Infinity);
      powers.push(
        useful.reduce((best, each) => (each!.order > best!.order ? each : best), useful[0]) ?? plain,
      );
    }
  }
  const { factor, order } = powers[powers.length - 1];
  return order > -1 ? divide(factor, add(ONE, exactly(order))) : ENTIRE;
}

/** An order that is not exact is rounded down, which leaves a positive power of w over. */
function withOrder(factor: Interval, order: Interval): Power {
  const isExact = order.low === order.high && order.low <= HIGHEST_ORDER;
  return {
    factor: isExact ? factor : multiply(factor, UP_TO_ONE),
    order: Math.min(order.low, HIGHEST_ORDER),
  };
}

function sum(a: Power, b: Power): Power {
  const order = Math.min(a.order, b.order);
  const share = (term: Power) => (term.order === order ? term.factor : multiply(term.factor, UP_TO_ONE));
  return { factor: add(share(a), share(b)), order };
}

function raised({ factor, order }: Power, exponent: Interval): Power {
  return withOrder(powerRange(factor, exponent), multiply(exactly(order), exponent));
}

/** `second` is the range of the second operand. */
function combined(node: Node, a: Power, b: Power, second: Interval): Power | undefined {
  if (node.kind === "call") {
    const { name } = node;
    if (name === "sqrt") return raised(a, exactly(0.5));
    if (name === "abs") return { ...a, factor: absolute(a.factor) };
    if (name === "softplus" && a.factor.low >= 0) return sum(a, { factor: UP_TO_ONE, order: 0 });
    if (name === "lncosh")
      return sum({ ...a, factor: absolute(a.factor) }, { factor: negate(UP_TO_ONE), order: 0 });
    if (name === "exp" && a.order < 0 && a.factor.high < 0) {
      // Since w^p ≥ 1 + p·log(w).
      const most = exactly(a.factor.high);
      return withOrder(hull(exactly(0), expRange(most)), multiply(most, exactly(a.order)));
    }
    if (name === "cbrt")
      return withOrder(ENCLOSURES.cbrt.range(a.factor), divide(exactly(a.order), exactly(3)));
    if (name !== "log" && name !== "log2" && name !== "log10") return undefined;
    const unit = ENCLOSURES[name].range(expRange(ONE));
    const growing = { factor: multiply(multiply(unit, exactly(a.order)), LOG_FACTOR), order: LOG_ORDER };
    return sum({ factor: ENCLOSURES[name].range(a.factor), order: 0 }, growing);
  }
  if (node.kind !== "binary") return undefined;
  switch (node.operator) {
    case "+":
      return sum(a, b);
    case "-":
      return sum(a, { ...b, factor: negate(b.factor) });
    case "*":
      return withOrder(multiply(a.factor, b.factor), add(exactly(a.order), exactly(b.order)));
    case "/":
      return withOrder(divide(a.factor, b.factor), subtract(exactly(a.order), exactly(b.order)));
    case "^":
      return raised(a, second);
    default:
      return undefined;
  }
}
