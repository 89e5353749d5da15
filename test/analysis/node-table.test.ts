import { expect, test } from "vitest";
import { NodeTable } from "../../server/src/expression/node-table";
import { Random } from "../proof/random";

test("a table of nodes finds what a Map finds", () => {
  const random = new Random(1);
  const [table, map] = [new NodeTable(), new Map()];
  const special = [0, -0, NaN, -NaN, Infinity, -Infinity, Number.MIN_VALUE, 2 ** 53];
  for (let id = 0; id < 20_000; id++) {
    const whole = Math.floor(random.between(-3000, 3000));
    const key = random.pick([random.pick(special), whole, whole / 7, whole * 2 ** 28]);
    expect(table.get(key)).toBe(map.get(key));
    if (map.has(key)) continue;
    table.add(key, id);
    map.set(key, id);
  }
});
