import { Matrix, inverse } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { QpEnd, Shape } from "../../server/kernel/codes";
import { seeded } from "../solver/support";
import { call } from "./support";

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const inequality = (normal, bound) => ({ normal, bound, length: Math.hypot(...normal) });

/** Writes down what is done to a program. A solve plays it all again, so that it goes on from the solves before. */
class Program {
  rows = [];
  script = [];

  constructor(factor, c) {
    this.data = [factor, c];
  }

  add(row) {
    this.rows.push(row);
    this.script.push(0, ...row.normal, row.bound);
  }

  guess(row) {
    this.script.push(1, this.rows.indexOf(row));
  }

  loosen(row, amount) {
    this.script.push(2, this.rows.indexOf(row), (row.bound += amount));
  }

  solve() {
    this.script.push(3);
    const n = this.data[1].length;
    const [end, ...rest] = call("program", ...this.data, this.script).slice(-1 - n - this.rows.length);
    this.y = rest.slice(0, n);
    this.rows.forEach((row, j) => (row.multiplier = rest[n + j]));
    return end;
  }
}

/** Many rows through one point, with repeats, multiples, opposites and zeros among them. */
function degenerateProgram(seed) {
  const random = seeded(seed);
  const n = 1 + random.below(seed % 7 === 0 ? 40 : 8);
  const whole = () => random.list(n, () => random.below(5) - 2);
  const corner = whole();
  const roots = new Matrix(random.list(1 + random.below(n), whole)).mul(random.below(3) === 0 ? 0 : 1);
  const hessian = roots
    .transpose()
    .mmul(roots)
    .add(Matrix.eye(n).mul(random.pick([1, 1e-3, 1e-8])));
  const rows = [];
  for (let j = 0; j < 4 * n; j++) {
    const factor = random.pick([1, -1, 1e-6, 1e6, 0]);
    const normal =
      rows.length > 0 && random.below(3) === 0
        ? random.pick(rows).plain.map((a) => a * Math.sign(factor))
        : whole();
    const scale = Math.abs(factor) || 1;
    const bound = scale * (dot(normal, corner) + random.pick([0, 0, 0, 1]));
    rows.push({
      plain: normal,
      row: inequality(
        normal.map((a) => a * scale),
        bound,
      ),
    });
  }
  for (let i = 0; i < 2 * n; i++) {
    rows.push({
      row: inequality(
        random.list(n, (k) => (k === i >> 1 ? (-1) ** i : 0)),
        5,
      ),
    });
  }
  const c = whole();
  const program = new Program(call("factor", hessian.to1DArray(), []), c);
  return { random, hessian, c, program, rows: rows.map(({ row }) => row) };
}

function expectKkt({ hessian, c, program }) {
  const { y, rows } = program;
  const residual = hessian
    .mmul(Matrix.columnVector(y))
    .to1DArray()
    .map((entry, i) => entry + c[i]);
  let size = 1 + Math.hypot(...residual);
  for (const { normal, bound, multiplier, length } of rows) {
    const excess = dot(normal, y) - bound;
    expect(multiplier).toBeGreaterThanOrEqual(0);
    expect(multiplier > 0 ? Math.abs(excess) : excess).toBeLessThanOrEqual(1e-9 * length);
    normal.forEach((entry, i) => (residual[i] += multiplier * entry));
    size += multiplier * length;
  }
  expect(Math.hypot(...residual)).toBeLessThanOrEqual(1e-7 * size);
}

describe("a degenerate quadratic program", () => {
  function* programs() {
    for (let seed = 0; seed < 300; seed++) yield degenerateProgram(seed);
  }

  test("ends at a point that meets the KKT conditions", () => {
    for (const data of programs()) {
      for (const row of data.rows) data.program.add(row);
      expect(data.program.solve()).toBe(QpEnd.Solved);
      expectKkt(data);
    }
  });

  test("does so from any guess, and after rows are added or loosened", () => {
    for (const data of programs()) {
      const { random, program } = data;
      const rows = data.rows.toReversed();
      const early = rows.slice(0, rows.length >> 1);
      for (const row of early) program.add(row);
      for (const row of random.shuffled(early)) program.guess(row);
      expect(program.solve()).toBe(QpEnd.Solved);
      expectKkt(data);
      for (const row of rows.slice(early.length)) program.add(row);
      for (const row of early) program.loosen(row, random.pick([0, row.length]));
      expect(program.solve()).toBe(QpEnd.Solved);
      expectKkt(data);
    }
  });

  test("is infeasible once a row contradicts a sum of two others", () => {
    for (const { program, rows, random } of programs()) {
      const [a, b] = [random.pick(rows), random.pick(rows)];
      const [p, q] = [1 / (a.length || 1), 1 / (b.length || 1)];
      for (const row of rows) program.add(row);
      program.add(
        inequality(
          a.normal.map((entry, i) => -p * entry - q * b.normal[i]),
          -p * a.bound - q * b.bound - 1e-4,
        ),
      );
      expect(program.solve()).toBe(QpEnd.Infeasible);
    }
  });
});

test("a linear program gets the shortest of its solutions", () => {
  const program = new Program(Matrix.eye(3).mul(1e5).to1DArray(), [1, 1, 0]);
  program.add(inequality([-1, -1, 0], -2));
  expect(program.solve()).toBe(QpEnd.Solved);
  [1, 1, 0].forEach((value, i) => expect(program.y[i]).toBeCloseTo(value, 12));
});

describe("an indefinite Hessian", () => {
  const hessian = [2, 1, 0, 1, -3, 1, 0, 1, 4];
  const normal = [0, 1, 0];

  test("is changed only across the active constraints", () => {
    const factor = Matrix.from1DArray(3, 3, call("factor", hessian, normal));
    const changed = inverse(factor.transpose().mmul(factor)).to1DArray();
    hessian.forEach((entry, i) => i !== 4 && expect(changed[i]).toBeCloseTo(entry, 10));
    expect(changed[4]).toBeGreaterThan(0);
  });

  test("curves upward along them, and has a direction of descent without them", () => {
    expect(call("curvature", hessian, normal)[0]).toBe(Shape.Positive);
    const [, ...direction] = call("curvature", hessian, []);
    expect(
      dot(direction, Matrix.from1DArray(3, 3, hessian).mmul(Matrix.columnVector(direction)).to1DArray()),
    ).toBeLessThan(-3);
  });
});
