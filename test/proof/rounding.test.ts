import { expect, test } from "vitest";
import { sqrtRange } from "../../server/src/proof/arithmetic/function-ranges";
import { exactly } from "../../server/src/proof/arithmetic/interval";
import * as rounding from "../../server/src/proof/arithmetic/rounding";
import { Random } from "./random";

const ONE = 1n << 1074n;

/** The number times 2^1074, which is always whole. */
function exact(value: number) {
  const [bits] = new BigUint64Array(new Float64Array([Math.abs(value)]).buffer);
  const exponent = bits >> 52n;
  const fraction = bits & ((1n << 52n) - 1n);
  const size = exponent === 0n ? fraction : (fraction | (1n << 52n)) << (exponent - 1n);
  return value < 0 ? -size : size;
}

/** Whether low ≤ numerator/denominator ≤ high, the fraction being in units of 2^−1074. */
function brackets(low: number, high: number, numerator: bigint, denominator = 1n) {
  if (denominator < 0n) return brackets(low, high, -numerator, -denominator);
  return (
    (low === -Infinity || (low < Infinity && exact(low) * denominator <= numerator)) &&
    (high === Infinity || (high > -Infinity && exact(high) * denominator >= numerator))
  );
}

test("directed operations bracket the exact result, through overflow and underflow", () => {
  const random = new Random(1);
  const number = () =>
    random.pick([-1, 1]) *
    random.pick([random.between(1, 2), 1, 1.5]) *
    2 ** Math.round(random.pick([3, 60, 1022]) * random.between(-1.05, 1));
  for (let k = 0; k < 20_000; k++) {
    const [a, b] = [number(), number()];
    const root = sqrtRange(exactly(Math.abs(a)));
    const square = exact(Math.abs(a)) * ONE;
    const holds = [
      brackets(rounding.addDown(a, b), rounding.addUp(a, b), exact(a) + exact(b)),
      brackets(rounding.multiplyDown(a, b), rounding.multiplyUp(a, b), exact(a) * exact(b), ONE),
      brackets(rounding.divideDown(a, b), rounding.divideUp(a, b), exact(a) * ONE, exact(b)),
      exact(root.low) ** 2n <= square && square <= exact(root.high) ** 2n,
    ];
    if (holds.includes(false)) expect.fail(`${a} and ${b}: ${holds}`);
  }
});

test("exact results stay exact", () => {
  expect([rounding.addDown(1, -1), rounding.addUp(0.5, 0.25)]).toEqual([0, 0.75]);
  expect([rounding.multiplyDown(-1, -1), rounding.multiplyUp(0.3, 2)]).toEqual([1, 0.6]);
  expect([rounding.divideDown(0, 0.3), rounding.divideUp(0.3, 0.3)]).toEqual([0, 1]);
  expect(sqrtRange({ low: 0, high: 2.25 })).toEqual({ low: 0, high: 1.5 });
});

test("underflow keeps a product's sign", () => {
  expect(rounding.multiplyDown(1e-200, 1e-200)).toBe(0);
  expect(rounding.multiplyUp(1e-200, 1e-200)).toBeGreaterThan(0);
});
