import { expect, test } from "vitest";
import { seeded } from "../solver/support";
import { call } from "./support";

test("the SIMD loops agree with plain ones at every length and alignment", () => {
  const random = seeded(0);
  for (let length = 0; length < 40; length++) {
    const [a, b] = [0, 1].map(() => random.list(90, random.normal));
    const [i, j] = [random.below(4), random.below(4)];
    const [product, ...changed] = call("loops", a, b, [i, j, length]);
    let sum = 0;
    for (let k = 0; k < length; k++) sum += a[i + k] * b[j + k];
    for (let k = 0; k < length; k++) a[i + k] += 0.3 * b[j + k];
    for (let k = i; k < i + length; k++)
      [b[k], b[k + length]] = [0.6 * b[k] + -0.8 * b[k + length], 0.6 * b[k + length] - -0.8 * b[k]];
    expect(product).toBeCloseTo(sum, 12);
    expect(changed).toEqual([...a, ...b]);
  }
});

test("sorting puts the highest first, and keeps equal ones in order", () => {
  const random = seeded(1);
  for (let length = 0; length < 70; length++) {
    const values = random.list(length, () => random.pick([-Infinity, random.below(5), random.normal()]));
    const expected = [...values.keys()].sort((a, b) => values[b] - values[a] || 0);
    expect(call("order", values)).toEqual(expected);
  }
});

// The larger is past the size of one block, so that the release takes several.
test.each([3, 70e6])("a release frees the garbage, and spoils none of the %i numbers before it", (length) => {
  const [spoilt, used, ...vector] = call("kept", [length], [4, 5, 6]);
  expect({ spoilt, vector }).toEqual({ spoilt: 0, vector: [4, 5, 6] });
  expect(used).toBeLessThan(100);
});
