import { describe, expect, test } from "vitest";
import { buildReport } from "../../server/src/report/build";
import { withGhosts } from "../../server/src/report/charts/ghost";
import { compress, expand } from "../../server/src/report/charts/scales";
import { tradeOffViews } from "../../server/src/report/charts/trade-off";
import { trackOf } from "../../server/src/report/slider";
import { solved } from "./fixtures";

/** The solution is r = 2 and h = [1, 2, 3]. */
const MODEL = "var r, h[0..2]\nminimize (r - 2)^2 + sum((h[k] - k - 1)^2 for k in 0..2)";
const figuresOf = (statements) => solved(`${MODEL}\n${statements}`).report.figures;
const chartOf = (statements) => figuresOf(statements)[0].views[0].charts[0];
const near = (value) => expect.closeTo(value, 4);

describe("plots", () => {
  test("curves in the plane have equal axes, and a loop draws one for each value", () => {
    const chart = chartOf("plot r*sin(t) against 3*j + r*cos(t) for j in 1..2, t in [0, 2*pi]");
    expect([chart.hasEqualAxes, chart.series.length]).toEqual([true, 2]);
    chart.series.forEach(({ xs, ys }, n) => {
      expect(xs.map((x, i) => Math.hypot(x - 3 * (n + 1), ys[i]))).toEqual(xs.map(() => near(2)));
      expect([xs.at(-1), Math.min(...ys)]).toEqual([near(xs[0]), expect.closeTo(-2, 3)]);
    });
  });

  test("axes in unlike units are not made equal", () => {
    expect(chartOf("plot 1000*r*t^2 against t^3 for t in [-1, 1]").hasEqualAxes).toBeUndefined();
  });

  test("a list is stems over its subscripts, or points against another", () => {
    expect(chartOf("plot h").series).toEqual([
      { label: "h", style: "stems", xs: [0, 1, 2], ys: [1, 2, 3].map(near) },
    ]);
    expect(chartOf("plot h against [5, 4, 9]").series).toMatchObject([{ style: "dots", xs: [5, 4, 9] }]);
  });

  test("statements with one label share a figure", () => {
    const figures = figuresOf(
      "plot fit: h against [0, 1, 2]\nplot r*t for t in [0, 1]\nplot fit: 1 + t for t in [0, 2]",
    );
    expect(
      figures.map(({ name, views }) => [name, views[0].charts[0].series.map(({ label }) => label)]),
    ).toEqual([
      ["fit", ["h", "1 + t"]],
      ["plot", ["r*t"]],
    ]);
  });

  test.each([
    ["1/(1 + (r*w)^2) for w in [0.001, 1000]", true, true],
    ["exp(-r*t) for t in [0, 20]", false, true],
    ["r*t*log(t) for t in [1e-9, 1]", false, false],
    ["r + sin(t) for t in [0, 9]", false, false],
  ])("%s has the scales that it calls for", (plot, x, y) => {
    const chart = chartOf(`plot ${plot}`);
    expect([chart.x.log, chart.y.log]).toEqual([x, y]);
  });

  test("small values keep their digits for a logarithmic axis", () => {
    const { xs, ys } = chartOf("plot exp(-r*t) for t in [0, 20]").series[0];
    expect(xs.map((t, i) => Math.log(ys[i]) + 2 * t)).toEqual(xs.map(() => expect.closeTo(0, 3)));
  });

  test("a long variable is drawn, with its peaks and few of its points", () => {
    const { source, result } = solved("var c[1..5000]\nminimize c[1]^2", { timeout: 0.001 });
    const c = Array.from({ length: 5000 }, (_, i) => (i === 3210 ? 9 : i / 5000));
    const [{ name, views }] = buildReport(source, { ...result, variables: { c } }).figures;
    const [{ xs, ys }] = views[0].charts[0].series;
    expect([name, xs[ys.indexOf(9)], xs.length < 1000]).toEqual(["c", 3211, true]);
  });
});

describe("index sets", () => {
  const mainChart = (text) => solved(text).report.figures[0].views[0].charts[0];

  test("an interval that moves is drawn as it is at the solution", () => {
    const chart = mainChart("var T in [0.5, 9]\nmaximize T\nsubject to\n t^2 <= 4 for t in [0, T]");
    expect([chart.x.domain, chart.gaps]).toEqual([[0, near(2)], []]);
    expect(chart.marks).toMatchObject([{ x: near(2), y: near(4) }]);
  });

  test("an interval without end is drawn whole, with its peak in the middle", () => {
    const { x, series, marks } = mainChart(
      "var a\nminimize a\nsubject to\n a >= t*exp(-t/5000) for t in [0, inf]",
    );
    expect([x.domain, marks[0].x]).toEqual([[0, 1], near(0.5)]);
    expect(expand(marks[0].x, x.compression) / 5000).toBeCloseTo(1, 4);
    expect(series[0].ys.at(-1)).toBe(0);
  });

  test("growth without limit leaves the picture, and flattens nothing", () => {
    const { x, y, series } = chartOf("plot (t - r)^2 for t in [-inf, inf]");
    expect([x.domain, y.domain[1] < 100]).toEqual([[-1, 1], true]);
    const { xs, ys } = series[0];
    expect(expand(xs[ys.indexOf(Math.min(...ys))], x.compression)).toBeCloseTo(2, 1);
    expect(compress(Infinity, x.compression)).toBe(1);
  });

  test("an array of indices is drawn as the bars of its worst case", () => {
    const chart = mainChart(
      "var a\nminimize a\nsubject to\n a >= sum((-1)^i * u[i] for i in 1..12) for u[1..12] in [-1, 2]",
    );
    expect(chart.series[0]).toMatchObject({ style: "bars", ys: Array(6).fill([-1, 2]).flat().map(near) });
  });
});

describe("while a slider moves", () => {
  const at = (height) => figuresOf(`plot ${height}*t for t in [0, 1]`);
  const chartAfter = (height, isMoving) => withGhosts(at(height), at(1), isMoving)[0].views[0].charts[0];

  test("the old curve stays as a ghost, and holds the axis", () => {
    const { series, y } = chartAfter(0.01, true);
    expect(series.map(({ isGhost, ys }) => [isGhost, ys.at(-1)])).toEqual([
      [undefined, 0.01],
      [true, 1],
    ]);
    expect(y.domain).toBeUndefined();
  });

  test("a curve that has become tiny gets its own axis on release", () => {
    expect(chartAfter(0.01, false).y.domain).toEqual([0, 0.01]);
  });

  test("its values are round, and reach both ends", () => {
    const track = trackOf({ low: 0.12345, high: 0.3, isWhole: false });
    expect([track.min, 0.2123456, track.max].map(track.valueAt)).toEqual([0.12345, 0.2123, 0.3]);
    const decades = trackOf({ low: 1e-6, high: 1, isWhole: false });
    expect(decades.valueAt((decades.min + decades.max) / 2)).toBe(0.001);
  });
});

test("a trade-off marks the stretches without an answer, and has a view for each shown number", () => {
  const row = (value, status) => ({
    value,
    status,
    objective: 10 * value,
    values: { cost: -value, list: [1] },
  });
  const rows = [row(4, "optimal"), row(1, "infeasible"), row(2, "infeasible"), row(3, "optimal")];
  const views = tradeOffViews({ name: "edge", set: {}, rows, isDone: true });
  expect(views.map(({ label, charts }) => [label, charts[0].series[0].ys])).toEqual([
    ["objective", [null, null, 30, 40]],
    ["cost", [null, null, -3, -4]],
  ]);
  expect(views[0].charts[0].gaps).toEqual([{ label: "infeasible", from: 1, to: 2.5 }]);
});
