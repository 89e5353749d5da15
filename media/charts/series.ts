import * as Plot from "@observablehq/plot";
import type { Series } from "../../server/src/report/charts/chart";
import type { LegendEntry } from "./legend";

const MOST_DOTS_ON_A_LINE = 60;

/** A curve with more points than this is drawn finer, or its ripples would merge. */
const DENSE = 600;

const DASHES = ["none", "7 3", "2 2", "9 3 2 3", "4 4", "12 3"];
const LIMIT_DASHES = ["5 4", "1.5 3"];
const SYMBOLS = [
  { symbol: "circle", sign: "●" },
  { symbol: "square", sign: "■" },
  { symbol: "triangle", sign: "▲" },
] as const;

export type Look = LegendEntry & { symbol?: Plot.SymbolName };

/** A colour and a dash for each label, so that either tells the curves apart. */
export function looksOf(all: Series[]): Map<string, Look> {
  const looks = new Map<string, Look>();
  let [curves, limits] = [0, 0];
  for (const { label, style } of all) {
    if (looks.has(label)) continue;
    if (style === "faint") looks.set(label, { label, colour: "var(--chart-faint)", dash: "none" });
    else if (style === "limit")
      looks.set(label, {
        label,
        colour: "var(--chart-ink)",
        dash: LIMIT_DASHES[limits++ % LIMIT_DASHES.length],
      });
    else {
      const n = curves++ % DASHES.length;
      const dots = style === "curve" || style === "steps" ? {} : SYMBOLS[n % SYMBOLS.length];
      looks.set(label, {
        label,
        colour: `var(--chart-${n + 1})`,
        dash: style === "dots" ? undefined : DASHES[n],
        ...dots,
      });
    }
  }
  return looks;
}

export function seriesLayers({ style, xs, ys }: Series, { colour, dash, symbol }: Look): Plot.Markish[] {
  const channels = { x: xs, y: ys.map((y) => y ?? NaN) };
  const strokeWidth = style === "limit" || style === "faint" || xs.length > DENSE ? 1.1 : 1.6;
  const showsDots = symbol && (style === "dots" || xs.length <= MOST_DOTS_ON_A_LINE);
  return [
    dash
      ? Plot.line(xs, {
          ...channels,
          stroke: colour,
          curve: style === "steps" ? "step-after" : "linear",
          clip: true,
          strokeDasharray: dash,
          strokeWidth,
          strokeLinecap: "butt",
          className: style,
        })
      : null,
    showsDots ? Plot.dot(xs, { ...channels, fill: colour, symbol, r: 2.7 }) : null,
  ];
}
