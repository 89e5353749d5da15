import type { Diagnostic } from "../../server/src/model/model";
import type { Result } from "../../server/src/model/result";
import {
  countOf,
  formatNumber,
  formatSeconds,
  SIZE_DIGITS,
  VALUE_DIGITS,
} from "../../server/src/report/numbers";
import type { Outline } from "../../server/src/report/report";
import {
  iterationCount,
  METHODS,
  objectiveNote,
  optimalityText,
  proofDetail,
  PROOFS,
  reachOf,
  runawayText,
  STATUSES,
} from "../../server/src/report/wording";
import { html, prose, type Child } from "../dom";
import { jump, note, verdictLabel } from "./parts";

const MOST_DIAGNOSTICS = 20;

/** Did it work, what is the answer, and can it be trusted? */
export function summaryView(result: Result, outline: Outline): HTMLElement {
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
    ...explanationOf(result),
    claimView(result, outline),
    html("dl", { class: "facts" }, ...factsOf(result, outline)),
  );
}

/** The message of a run that went wrong already tells its only finding, so that one adds just its line. */
function explanationOf({ status, message, findings, method }: Result): Child[] {
  const sentence = html("span", { "data-test": "message" }, ...prose(message));
  const key = `findings ${method}`;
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

function claimView(result: Result, { sense }: Outline): Child {
  const claim = optimalityText(result, sense);
  return claim && html("p", { class: "claim", "data-test": "claim" }, ...prose(claim));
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

function factsOf(result: Result, { sense }: Outline): Child[] {
  const { status, objective, certificate, options } = result;
  const violation = formatNumber(result.violation, status === "infeasible" ? 6 : SIZE_DIGITS);

  return [
    result.runaway.length > 0 && fact("Runs away", { "data-test": "runaway" }, runawayText(result)),
    fact(
      "Objective",
      { "data-test": "objective", "data-value": String(objective), title: String(objective ?? "") },
      formatNumber(objective, VALUE_DIGITS),
      objectiveNote(result, sense),
    ),
    fact(
      "Proof",
      { "data-test": "verdict", "data-verdict": certificate.verdict },
      verdictLabel(PROOFS[certificate.verdict]),
      proofDetail(certificate),
    ),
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
