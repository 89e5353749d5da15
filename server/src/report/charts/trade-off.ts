import type { VaryRow } from "../../model/exploration";
import type { TradeOff } from "../report";
import { hasAnswer, measuresOf } from "../tables/trade-off";
import type { ChartAxis, CurveChart, Stretch, View } from "./chart";
import { spansDecades } from "./scales";
import { extentOf } from "./thin";

/** The optimum against the param, and a view for each number that the model shows. `now` is the slider's value. */
export function tradeOffViews({ name, rows }: TradeOff, now?: number, range?: [number, number]): View[] {
  const sorted = rows.toSorted((a, b) => a.value - b.value);
  const xs = sorted.map(({ value }) => value);
  const x: ChartAxis = {
    label: name,
    whole: xs.every(Number.isInteger),
    log: spansDecades(xs),
    domain: extentOf([...xs, ...(range ?? [])]),
  };
  return measuresOf(sorted).map(({ title, read }) => {
    const ys = sorted.map((row) => read(row) as number | null);
    const chart: CurveChart = {
      kind: "curves",
      x,
      y: { label: "", log: spansDecades(ys), isSwitchable: true },
      series: [{ label: title, style: "joined", xs, ys }],
      marks: [],
      gaps: stretchesWithoutAnswer(sorted),
      cursor: now,
    };
    return { label: title, charts: [chart] };
  });
}

/** Each reaches halfway to its neighbours, since the edge lies somewhere between. */
function stretchesWithoutAnswer(rows: readonly VaryRow[]): Stretch[] {
  const stretches: Stretch[] = [];
  rows.forEach((row, i) => {
    if (hasAnswer(row)) return;
    const [from, to] = [i - 1, i + 1].map((other) => ((rows[other] ?? row).value + row.value) / 2);
    if (rows[i - 1]?.status === row.status) stretches[stretches.length - 1].to = to;
    else stretches.push({ label: row.status, from, to });
  });
  return stretches;
}
