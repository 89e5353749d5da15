import { groupBy } from "../../model/group-by";
import type { BoundStep, IterationRow, SweepRow } from "../../model/result";
import { distance } from "../tables/iterations";
import type { ChartAxis, CurveChart, Series, Stretch } from "./chart";
import { progressOf, type Progress } from "./progress";
import { spansDecades } from "./scales";
import { extentOf, spread } from "./thin";

const MOST_POINTS = 400;

type Points = [x: number, y: number | null][];
type Measures = Record<string, Points>;

/** Violation, change of the objective and step against the inner iterations. It shares its scale with its `rivals`. */
export function convergenceChart(
  rows: readonly IterationRow[],
  rivals: readonly IterationRow[][] = [],
): CurveChart {
  const steps = progressOf(rows);
  const x: ChartAxis = {
    label: "iteration",
    whole: true,
    domain: [0.5, (steps.at(-1)?.iteration ?? 1) + 0.5],
  };
  const others = rivals.map((rival) => measuresOf(progressOf(rival)));
  return { ...logChart(x, "", measuresOf(steps), others), stages: stagesOf(steps) };
}

function measuresOf(steps: readonly Progress[]): Measures {
  const along = (read: (step: Progress) => number | null): Points =>
    steps.map((step) => [step.iteration, read(step)]);
  return {
    violation: along((step) => step.violation),
    "objective change": along((step) => step.objectiveChange),
    step: along((step) => step.stepLength),
  };
}

function stagesOf(steps: readonly Progress[]): Stretch[] {
  const nameOf = ({ stage, i }: IterationRow) => (stage === "level" ? `level ${i}` : stage);
  const stages: Stretch[] = [];
  for (const { row, iteration } of steps) {
    const last = stages.at(-1);
    const to = iteration + 0.5;
    if (last?.label === nameOf(row)) last.to = to;
    else stages.push({ label: nameOf(row), from: last?.to ?? 0.5, to });
  }
  return stages;
}

/** The best objective and the bound of a branch and bound, and below them the gap. */
export function boundCharts(history: readonly BoundStep[]): CurveChart[] {
  // The last step is held for a moment, or it would be lost in the chart's edge.
  const held = history.slice(-1).map((step) => ({ ...step, seconds: 1.05 * step.seconds }));
  const steps = [...spread(history, MOST_POINTS), ...held];
  const xs = steps.map(({ seconds }) => seconds);
  const x: ChartAxis = { label: "seconds", log: spansDecades(xs), domain: extentOf(xs) };
  const series = [
    { label: "best point found", ys: steps.map(({ objective }) => objective) },
    { label: "bound", ys: steps.map(({ bound }) => bound) },
  ].map((curve): Series => ({ ...curve, style: "steps", xs }));
  const gaps = steps.map(({ objective, bound }, i): Points[0] => [xs[i], distance(objective, bound)]);
  const gap = logChart(x, "gap", { gap: gaps });
  return [
    { kind: "curves", x, y: { label: "objective", domain: closingRange(series) }, series, marks: [] },
    { ...gap, series: gap.series.map((curve) => ({ ...curve, style: "steps" })), isLower: true },
  ];
}

/** The first boxes may have bounds that are worse by many orders, and would flatten the rest. */
function closingRange(series: Series[]): [number, number] | undefined {
  const known = series.map(({ ys }) => ys.filter((y) => y !== null));
  const [low, high] = extentOf(known.flatMap((ys) => ys.slice(Math.floor(ys.length / 8))));
  const [least, greatest] = extentOf(known.flat());
  const reach = 3 * (high - low);
  return low < high ? [Math.max(least, low - reach), Math.min(greatest, high + reach)] : undefined;
}

/** Without the true optimum, the finest grid stands in for it. */
export function sweepErrorChart(rows: readonly SweepRow[], optimum: number | null): CurveChart {
  const solved = byLevel(rows).filter((row) => row.status === "optimal" || row.status === "inaccurate");
  const reference = optimum ?? solved.at(-1)?.objective ?? null;
  const compared = optimum === null ? solved.slice(0, -1) : solved;
  return logChart({ label: "q", log: true }, "error", {
    violation: solved.map((row) => [row.q, row.violation]),
    [optimum === null ? "|f − f on the finest grid|" : "|f − optimum|"]: compared.map((row) => [
      row.q,
      distance(row.objective, reference),
    ]),
  });
}

export function sweepWorkChart(rows: readonly SweepRow[]): CurveChart {
  const along = (read: (row: SweepRow) => number): Points => byLevel(rows).map((row) => [row.q, read(row)]);
  return logChart({ label: "q", log: true }, "work", {
    "constraint evaluations": along((row) => row.constraintEvaluations),
    iterations: along((row) => row.iterations),
    "mean working set": along((row) => row.meanWorkingSet),
  });
}

function byLevel(rows: readonly SweepRow[]): SweepRow[] {
  return [...groupBy(rows, (row) => row.q).values()].map(([row]) => row).sort((a, b) => a.q - b.q);
}

function logChart(x: ChartAxis, label: string, measures: Measures, others: Measures[] = []): CurveChart {
  const points = [measures, ...others].flatMap((named) => Object.values(named).flat());
  const y = logAxis(
    label,
    points.flatMap(([, value]) => value ?? []),
  );
  const series = Object.entries(measures).map(([name, all]): Series => {
    const known = spread(
      all.filter(([, value]) => value !== null),
      MOST_POINTS,
    );
    const ys = known.map(([, value]) => (value !== null && value > 0 ? value : (y.zeroAt ?? null)));
    return { label: name, style: "joined", xs: known.map(([at]) => at), ys };
  });
  return { kind: "curves", x, y, series, marks: [] };
}

/** A log axis has no zero, so zeros get a line of their own, some decades below the least value. */
function logAxis(label: string, values: number[]): ChartAxis {
  const decades = extentOf(values.map(Math.log10));
  const [bottom, top] = decades[0] <= decades[1] ? decades.map(Math.floor) : [0, 0];
  if (values.every((value) => value > 0))
    return { label, log: true, domain: [10 ** bottom, 10 ** (top + 1)] };
  const zeroAt = 10 ** (bottom - Math.max(1, Math.round((top - bottom) / 6)));
  return { label, log: true, domain: [zeroAt, 10 ** (top + 1)], zeroAt };
}
