import * as Plot from "@observablehq/plot";
import type { Series } from "../../server/src/report/charts/chart";
import type { LegendEntry } from "./legend";

const MOST_DOTS_ON_A_LINE = 60;
const BAR_WIDTH = 0.8;

/** A curve with more points than this is drawn finer, or its ripples would merge. */
const DENSE = 600;

const DASHES = ["none", "7 3", "2 2", "9 3 2 3", "4 4", "12 3"];
const LIMIT_DASHES = ["5 4", "1.5 3"];
const SYMBOLS = [
  { symbol: "circle", sign: "●" },
  { symbol: "square", sign: "■" },
  { symbol: "triangle", sign: "▲" },
] as const;

const UNJOINED: Series["style"][] = ["dots", "stems", "bars"];

export type Look = LegendEntry & { symbol?: Plot.SymbolName };

export const GHOST: Look = { label: "before", colour: "var(--chart-faint)", dash: "none", symbol: "circle" };

/** A colour and a dash for each label, so that either tells the curves apart. */
export function looksOf(all: Series[]): Map<string, Look> {
  const looks = new Map<string, Look>();
  let [lines, signs, colours, limits] = [0, 0, 0, 0];
  for (const { label, style, isGhost } of all) {
    if (isGhost || looks.has(label)) continue;
    if (style === "faint") looks.set(label, { label, colour: "var(--chart-faint)", dash: "none" });
    else if (style === "limit")
      looks.set(label, {
        label,
        colour: "var(--chart-ink)",
        dash: LIMIT_DASHES[limits++ % LIMIT_DASHES.length],
      });
    else {
      const n = colours++ % DASHES.length;
      const dots =
        style === "curve" || style === "steps"
          ? {}
          : SYMBOLS[style === "bars" ? 1 : signs++ % SYMBOLS.length];
      looks.set(label, {
        label,
        colour: `var(--chart-${n + 1})`,
        dash: UNJOINED.includes(style) ? undefined : DASHES[lines++ % DASHES.length],
        ...dots,
      });
    }
  }
  return looks;
}

export function seriesLayers(
  { style, xs, ys, isGhost }: Series,
  { colour, dash, symbol }: Look,
): Plot.Markish[] {
  const common = { x: xs, y: ys.map((y) => y ?? NaN), clip: true, className: isGhost ? "ghost" : style };
  const dots = () =>
    Plot.dot(xs, {
      ...common,
      className: undefined,
      clip: isGhost,
      fill: colour,
      symbol,
      r: xs.length > DENSE ? 1.3 : 2.7,
    });
  if (style === "dots") return [dots()];
  if (style === "stems") return [Plot.ruleX(xs, { ...common, stroke: colour }), dots()];
  if (style === "bars") {
    const [x1, x2] = [-BAR_WIDTH, BAR_WIDTH].map((side) => xs.map((x) => x + side / 2));
    return [Plot.rect(xs, { x1, x2, y1: 0, y2: common.y, fill: colour, className: style })];
  }
  const line = Plot.line(xs, {
    ...common,
    stroke: colour,
    curve: style === "steps" ? "step-after" : "linear",
    strokeDasharray: dash,
    strokeWidth: style === "limit" || style === "faint" || xs.length > DENSE ? 1.1 : 1.6,
    strokeLinecap: "butt",
  });
  return style === "joined" && xs.length <= MOST_DOTS_ON_A_LINE ? [line, dots()] : [line];
}
