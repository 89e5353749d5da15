import { describe, expect, test } from "vitest";
import { withProgram, type Columns, type Rows } from "../../server/src/highs";

const numbers = (...entries: number[]) => Float64Array.from(entries);

/** Each row is its coefficients and then its upper bound. */
function rows(...dense: number[][]): Rows {
  const width = dense[0].length - 1;
  return {
    starts: Int32Array.from({ length: dense.length + 1 }, (_, i) => i * width),
    columns: Int32Array.from({ length: dense.length * width }, (_, k) => k % width),
    values: Float64Array.from(dense.flatMap((row) => row.slice(0, width))),
    lower: Float64Array.from(dense, () => -Infinity),
    upper: Float64Array.from(dense, (row) => row[width]),
  };
}

const PLANE: Columns = { cost: numbers(-3, -2), lower: numbers(0, 0), upper: numbers(Infinity, Infinity) };

/** A knapsack whose weights nearly equal their values, which takes branching. */
function knapsack(): [Columns, Rows] {
  const weights = Array.from({ length: 40 }, (_, i) => 1000 + ((i * i * 7919) % 997));
  const cost = Float64Array.from(weights, (weight, i) => -weight - (i % 3) / 10);
  const integers = weights.map((_, i) => i);
  return [
    { cost, lower: cost.map(() => 0), upper: cost.map(() => 1), integers },
    rows([...weights, 25_000.5]),
  ];
}

describe("a linear program", () => {
  test("gives its point and duals, and goes on after rows come and go", () => {
    withProgram(PLANE, (program) => {
      program.addRows(rows([1, 1, 4], [2, 1, 6]));
      expect(program.solve()).toMatchObject({ end: "optimal", x: numbers(2, 2), duals: numbers(-1, -1) });
      program.addRows(rows([1, 0, 1]));
      expect(program.solve()).toMatchObject({ x: numbers(1, 3), objective: -9, bound: -9 });
      program.deleteRows([0]);
      expect(program.solve().objective).toBe(-12);
    });
  });

  test("tells infeasible from unbounded", () => {
    withProgram(PLANE, (program) => {
      program.addRows(rows([1, -1, 1]));
      expect(program.solve().end).toBe("unbounded");
      program.addRows(rows([1, 1, -1]));
      expect(program.solve()).toMatchObject({ end: "infeasible", x: undefined });
    });
  });

  test("stops when it is asked to, and can then go on", () => {
    withProgram(PLANE, (program) => {
      program.configure({ presolve: "off" });
      program.addRows(rows([1, 1, 4], [2, 1, 6]));
      expect(program.solve({ shouldStop: () => true }).end).toBe("stopped");
      expect(program.solve({ shouldStop: () => false }).objective).toBe(-10);
    });
  });
});

describe("a program in whole numbers", () => {
  test("is not its rounded relaxation", () => {
    withProgram({ ...PLANE, integers: [0, 1] }, (program) => {
      program.addRows(rows([4, 3, 7.5]));
      expect(program.solve()).toMatchObject({ end: "optimal", x: numbers(1, 1), objective: -5, bound: -5 });
    });
  });

  test("reports its incumbents, and keeps the last when it is stopped", () => {
    const [columns, capacity] = knapsack();
    withProgram(columns, (program) => {
      program.addRows(capacity);
      const seen: number[] = [];
      const { end, objective, bound } = program.solve({
        onIncumbent: (_, objective) => void seen.push(objective),
        shouldStop: () => seen.length > 0,
      });
      expect([end, objective]).toEqual(["stopped", seen.at(-1)]);
      expect(bound).toBeLessThan(objective);
    });
  });

  test("passes on what a hook throws", () => {
    const [columns, capacity] = knapsack();
    withProgram(columns, (program) => {
      program.addRows(capacity);
      const shouldStop = () => {
        throw new RangeError("from the hook");
      };
      expect(() => program.solve({ shouldStop })).toThrow("from the hook");
      expect(program.solve({ shouldStop: () => false }).end).toBe("optimal");
    });
  });
});
