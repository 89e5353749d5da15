import { tradeOffViews } from "../../server/src/report/charts/trade-off";
import { formatPoint } from "../../server/src/report/numbers";
import type { SliderOutline, TradeOff, VaryReport } from "../../server/src/report/report";
import { tradeOffTable } from "../../server/src/report/tables/trade-off";
import type { Child } from "../dom";
import { viewsView } from "./figure";
import { modelSection } from "./mathematics";
import { fileName, note, section } from "./parts";
import { tableView } from "./table";

export function varyView(report: VaryReport): Child[] {
  return [
    section("solution", "Trade-off", ...tradeOffView(report.tradeOff, report.file)),
    modelSection(report),
  ];
}

/** The optimum against a param, as a curve and as a table. */
export function tradeOffView(tradeOff: TradeOff, file: string, slider?: SliderOutline): Child[] {
  const { name, rows, isDone } = tradeOff;
  const others = formatPoint(
    Object.fromEntries(Object.entries(tradeOff.set).filter(([own]) => own !== name)),
  );
  const views = tradeOffViews(tradeOff, slider?.value, slider && [slider.low, slider.high]);
  const title = `Against ${name}${others && `, with ${others}`}`;
  return [
    viewsView("trade-off", [title], views, fileName(file, "svg", `vary-${name}`), "trade-off"),
    isDone ? tableView(tradeOffTable(name, rows), file, { key: "vary", title: "Solves" }) : note("Solving…"),
  ];
}
