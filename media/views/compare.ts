import type { Result } from "../../server/src/model/result";
import { itemOf } from "../../server/src/report/listing";
import type { Comparison } from "../../server/src/report/report";
import {
  comparedEntries,
  comparedVariableTable,
  comparisonTable,
  comparisonVerdict,
} from "../../server/src/report/tables/comparison";
import { METHODS } from "../../server/src/report/wording";
import { html, prose, type Child } from "../dom";
import { convergenceView, iterationsView } from "./iterations";
import { modelSection } from "./mathematics";
import { section } from "./parts";
import { summaryView } from "./summary";
import { tableView } from "./table";

export function compareView(comparison: Comparison): Child[] {
  const { results, outline, file } = comparison;
  const sideBySide = (view: (result: Result) => HTMLElement) =>
    html("div", { class: "pair" }, ...results.map(view));
  return [
    section(
      "solution",
      "Comparison",
      html("p", { class: "lede", "data-test": "agreement" }, ...prose(comparisonVerdict(comparison))),
      sideBySide((result) => summaryView(result, outline)),
      tableView(comparisonTable(comparison), file),
    ),
    section(
      "convergence",
      "Convergence",
      sideBySide((result) => convergenceView(result, file, METHODS[result.method], results)),
    ),
    section(
      "iterations",
      "Iterations",
      ...results.map((result) => iterationsView(result, file, METHODS[result.method])),
    ),
    section(
      "variables",
      "Variables",
      tableView(comparedVariableTable(comparison), file, {
        title: "By framework",
        lineOf: (row) => itemOf(comparedEntries(outline), row).line,
      }),
    ),
    modelSection(comparison),
  ];
}
