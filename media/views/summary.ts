import type { Diagnostic } from "../../server/src/model/model";
import { flatten } from "../../server/src/model/point";
import type { Result } from "../../server/src/model/result";
import {
  countOf,
  formatNumber,
  formatSeconds,
  formatValue,
  SIZE_DIGITS,
  VALUE_DIGITS,
} from "../../server/src/report/numbers";
import { entryText } from "../../server/src/report/outline";
import type { Outline, ParamValues, SolveReport, VariableOutline } from "../../server/src/report/report";
import {
  canSearchGlobally,
  iterationCount,
  METHODS,
  objectiveNote,
  optimalityText,
  proofOf,
  PROOFS,
  reachOf,
  runawayText,
  shorten,
  STATUSES,
} from "../../server/src/report/wording";
import { html, prose, type Child } from "../dom";
import { isInEditor, request } from "../host";
import { button } from "../toolkit";
import { jump, note, verdictLabel } from "./parts";

const MOST_DIAGNOSTICS = 20;
const MOST_HEADLINE_VALUES = 4;
const LONGEST_NAME = 24;

/** Did it work, what is the answer, and can it be trusted? */
export function summaryView(
  result: Result,
  outline: Outline,
  run?: Pick<SolveReport, "set" | "isDraft">,
): HTMLElement {
  const { status } = result;
  const reach = reachOf(result);
  return html(
    "div",
    { class: `summary ${STATUSES[status].tone}` },
    html(
      "div",
      { class: "headline" },
      html("strong", { "data-test": "status", "data-status": status }, verdictLabel(STATUSES[status])),
      reach && html("span", { class: "note" }, reach),
      effortView(result),
    ),
    html("dl", { class: "facts" }, ...factsOf(result, outline, Boolean(run?.isDraft))),
    ...explanationOf(result),
    !run?.isDraft && claimView(result, outline, run?.set),
  );
}

/** The message of a run that went wrong already tells its only finding, so that one adds just its line. */
function explanationOf({ status, message, findings, method, certificate, options }: Result): Child[] {
  const sentence = html("span", { "data-test": "message" }, ...prose(message));
  const key = `findings ${method}`;
  if (status === "optimal" && (certificate.verdict === "proved" || !options.certify) && findings.length === 0)
    return [html("p", { class: "routine" }, sentence)];
  if (findings.length !== 1 || STATUSES[status].tone !== "bad")
    return [html("p", {}, sentence), findings.length > 0 && diagnosticList(findings, key, "findings")];
  const [{ line, column }] = findings;
  return [
    html(
      "p",
      {},
      sentence,
      " ",
      html("span", { "data-test": "findings" }, jump(`Go to line ${line}`, key, line, column)),
    ),
  ];
}

function claimView(result: Result, { sense }: Outline, set?: ParamValues): Child {
  const claim = optimalityText(result, sense);
  const control = {
    key: "search-globally",
    help: "Search the whole model by branch and bound",
    appearance: "secondary",
  } as const;
  const search =
    isInEditor &&
    set &&
    canSearchGlobally(result) &&
    button("Search globally", control, () => request({ type: "solve", set, choice: { global: true } }));
  return (
    claim &&
    html(
      "div",
      { class: "claim" },
      html("p", { "data-test": "claim" }, ...prose(claim), " ", gapView(result)),
      search,
    )
  );
}

function gapView({ certificate }: Result): Child {
  const gap = certificate.optimality?.gap ?? null;
  const attributes = {
    class: "note gap",
    "data-test": "gap",
    title: "The distance from the objective to this bound",
  };
  return gap !== null && html("span", attributes, `Gap ${formatNumber(gap, SIZE_DIGITS)}`);
}

function effortView(result: Result): HTMLElement {
  return html(
    "span",
    { class: "note effort" },
    html("span", { "data-test": "method", "data-method": result.method }, METHODS[result.method]),
    `${countOf(iterationCount(result), "iteration")} · `,
    html("span", { class: "unbroken", "data-test": "time" }, formatSeconds(result.seconds)),
  );
}

/** The values of `show` that stand beside the objective. */
export function headlineValues({ shown }: Outline): VariableOutline[] {
  return shown.filter(({ ranges }) => ranges.length === 0).slice(0, MOST_HEADLINE_VALUES);
}

function factsOf(result: Result, outline: Outline, isDraft: boolean): Child[] {
  const { status, objective, certificate, options, values = {} } = result;
  const violation = formatNumber(result.violation, status === "infeasible" ? 6 : SIZE_DIGITS);
  // The model's own values matter more than a violation that the proof bounds.
  const isBounded = certificate.verdict === "proved" || (isDraft && status === "optimal");
  const isViolationShown = !isBounded || headlineValues(outline).length === 0;
  const proof = proofOf(result);
  const shownFact = ({ name }: VariableOutline) => {
    const [entry = null] = flatten(Object.hasOwn(values, name) ? values[name] : null);
    const attributes = { "data-test": "shown", title: `${name} = ${entryText(entry)}` };
    return fact(shorten(name, LONGEST_NAME), attributes, entryText(entry, formatValue));
  };
  return [
    result.runaway.length > 0 && fact("Runs away", { "data-test": "runaway" }, runawayText(result)),
    fact(
      "Objective",
      { "data-test": "objective", "data-value": String(objective), title: String(objective ?? "") },
      formatValue(objective, VALUE_DIGITS),
      objectiveNote(result, outline.sense),
    ),
    ...headlineValues(outline).map(shownFact),
    fact(
      "Proof",
      { "data-test": "verdict", "data-verdict": proof.verdict },
      isDraft ? "…" : verdictLabel(PROOFS[proof.verdict]),
      isDraft ? "once the slider rests" : proof.detail,
    ),
    isViolationShown &&
      fact(
        status === "infeasible" ? "Least violation" : "Violation",
        { "data-test": "violation" },
        violation,
        `tolerance ${formatNumber(options.tolerance)}`,
      ),
  ];
}

function fact(name: string, attributes: Record<string, string>, value: Child, detail = ""): HTMLElement {
  return html(
    "div",
    {},
    html("dt", {}, name),
    html("dd", {}, html("span", { class: "figure", ...attributes }, value), detail && note(...prose(detail))),
  );
}

export function diagnosticList(diagnostics: Diagnostic[], key: string, test?: string): HTMLElement {
  const items = diagnostics
    .slice(0, MOST_DIAGNOSTICS)
    .map(({ line, column, severity, message }, n) =>
      html(
        "li",
        {},
        jump(`Line ${line}`, `${key} ${n}`, line, column),
        severity === "warning" ? " (warning): " : ": ",
        ...prose(message),
      ),
    );
  const rest = diagnostics.length - items.length;
  return html(
    "ul",
    { class: "diagnostics", "data-test": test },
    ...items,
    rest > 0 && html("li", {}, `… and ${rest} more`),
  );
}
