import type { ActivePoint } from "../../server/src/model/result";
import { boundCharts } from "../../server/src/report/charts/convergence";
import { withGhosts } from "../../server/src/report/charts/ghost";
import { itemOf } from "../../server/src/report/listing";
import { countOf } from "../../server/src/report/numbers";
import { entriesOf, variablesAsText } from "../../server/src/report/outline";
import { listsOf } from "../../server/src/report/packing";
import type { SolveReport, TradeOff } from "../../server/src/report/report";
import {
  activeTable,
  constraintTable,
  minimaTable,
  valueTable,
  variableTable,
} from "../../server/src/report/tables/solution";
import { rankedParams, sensitivityTable } from "../../server/src/report/tables/sensitivities";
import { METHODS, pointName } from "../../server/src/report/wording";
import { html, type Child } from "../dom";
import { isInEditor, request } from "../host";
import { button } from "../toolkit";
import { chartView, figureView } from "./figure";
import { convergenceView, iterationsView } from "./iterations";
import { modelSection } from "./mathematics";
import { note, section } from "./parts";
import { replayView } from "./replay";
import { headlineValues, summaryView } from "./summary";
import { tableView } from "./table";
import { tradeOffView } from "./trade-off";

const CONFIRMATION_MS = 1500;

export function solveView(latest: SolveReport, before?: SolveReport, tradeOff?: TradeOff): Child[] {
  const report = before
    ? { ...latest, figures: withGhosts(latest.figures, before.figures, Boolean(latest.isDraft)) }
    : latest;
  const slider = report.outline.sliders.find(({ name }) => name === tradeOff?.name);
  const { result, file, replay } = report;
  const { boundHistory = [] } = result;
  const hasRows = result.iterations.length > 0;
  const method = `${METHODS[result.method]} with ${result.options.inner}`;
  return [
    solutionSection(report),
    sensitivitySection(report),
    tradeOff && section("trade-off", "Trade-off", ...tradeOffView(tradeOff, file, slider)),
    constraintSection(report),
    hasRows &&
      section(
        "convergence",
        "Convergence",
        boundHistory.length > 1 &&
          chartView("bounds", "Branch and bound", () => boundCharts(boundHistory), file),
        convergenceView(result, file, method),
        replay.frames.length > 1 && replayView(report),
      ),
    hasRows && section("iterations", "Iterations", iterationsView(result, file, method)),
    modelSection(report),
  ];
}

function solutionSection(report: SolveReport): HTMLElement {
  const { result, outline, file } = report;
  const [main, ...others] = report.figures;
  const chosen = others.filter(({ role }) => role !== "constraint");
  return section(
    "solution",
    "Solution",
    summaryView(result, outline, report),
    html("div", { class: "answer" }, main && figureView(main, file, "main-figure"), variablesView(report)),
    headlineValues(outline).length < outline.shown.length && valuesView(report),
    ...chosen.map((figure) => figureView(figure, file, "figure")),
    result.minima.length > 1 && tableView(minimaTable(outline, result), file),
  );
}

function valuesView({ result, outline, file }: SolveReport): HTMLElement {
  const entries = entriesOf(outline.shown, result.values);
  return tableView(valueTable(outline, result), file, { lineOf: (row) => itemOf(entries, row).line });
}

function variablesView({ result, noise, outline, file }: SolveReport): HTMLElement {
  const copy = button("Copy", { key: "copy-variables", help: "Copy the variables with every digit" }, () => {
    request({ type: "copy", text: variablesAsText(result) });
    copy.textContent = "Copied";
    setTimeout(() => (copy.textContent = "Copy"), CONFIRMATION_MS);
  });
  const help = `Write the ${pointName(result)} into the model as its start`;
  const useAsStart =
    isInEditor &&
    button("Use as Start", { key: "use-as-start", help }, () => request({ type: "useAsStart" }));
  const entries = entriesOf(outline.variables, result.variables);
  return tableView(variableTable(outline, result, noise), file, {
    controls: [useAsStart, copy],
    isFlowing: !outline.variables.some(({ isComplex }) => isComplex),
    lineOf: (row) => itemOf(entries, row).line,
  });
}

function sensitivitySection({ result, file }: SolveReport): Child {
  if (!result.sensitivities) return undefined;
  const params = rankedParams(result);
  const options = {
    title: "How the optimum moves with each param",
    lineOf: (row: number) => params[row].line,
  };
  const body =
    params.length > 0 ? tableView(sensitivityTable(params), file, options) : note("The model has no params.");
  return section("sensitivities", "Sensitivities", body);
}

function constraintSection(report: SolveReport): Child {
  const { result, outline, file, figures, undrawn } = report;
  const { constraints, active } = listsOf(report);
  const drawn = figures
    .slice(1)
    .filter(({ role }) => role === "constraint")
    .sort((a, b) => a.line - b.line);
  const lineOf = ({ position }: ActivePoint) =>
    position === null ? outline.objectiveLine : itemOf(constraints, position).line;
  if (constraints.length + active.length === 0) return undefined;
  const tables = [
    constraints.length > 0 &&
      tableView(constraintTable(constraints), file, {
        title: "Slack",
        lineOf: (row) => itemOf(constraints, row).line,
      }),
    active.length > 0 &&
      tableView(activeTable(active, result), file, { lineOf: (row) => lineOf(itemOf(active, row)) }),
  ];
  return section(
    "constraints",
    "Constraints",
    ...drawn.map((figure) => figureView(figure, file, "figure")),
    undrawn > 0 && note(`Not drawn: the ${countOf(undrawn, "statement")} with the most slack.`),
    html("div", { class: "pair wide" }, ...tables),
  );
}
