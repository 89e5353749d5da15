import { LANGUAGES, type Language } from "../../server/src/model/exploration";
import type { RunKind } from "../../server/src/report/messages";
import { wholeResult } from "../../server/src/report/packing";
import type { Report } from "../../server/src/report/report";
import { html, setChildren } from "../dom";
import { isInEditor, request } from "../host";
import { scrollToTop } from "../redraw";
import type { PageState } from "../state";
import { button, menu } from "../toolkit";
import { fileName, note } from "./parts";

const RUNS: { kind: RunKind; key: string; label: string; help: string }[] = [
  { kind: "solve", key: "run", label: "Run", help: "Solve the model as it is now" },
  { kind: "compare", key: "compare", label: "Compare", help: "Solve with both frameworks, side by side" },
  { kind: "sweep", key: "sweep", label: "Sweep", help: "Solve one grid problem per discretization level" },
];

/** The bar that stays at the top. It is never rebuilt, and never changes its height. */
export class Header {
  private report?: Report;
  private readonly title = html("h1");
  private readonly links = html("nav", { "aria-label": "Sections" });
  private readonly stale = html(
    "span",
    { class: "stale", "data-test": "stale", title: "The model has changed since this report was made" },
    "⟳ Out of date",
  );
  private readonly code = menu("Code", "export-code", codeButtons());
  private readonly exports = html(
    "div",
    { class: "controls" },
    note("Export:"),
    this.code,
    ...this.exportButtons(),
  );

  readonly element = html(
    "header",
    {},
    html(
      "div",
      { class: "row" },
      this.title,
      this.stale,
      isInEditor && html("div", { class: "controls" }, ...runButtons(), this.sensitivityButton()),
    ),
    html("div", { class: "row" }, this.links, this.exports),
  );

  update({ file, report, isStale }: PageState): void {
    this.report = report;
    this.title.textContent = this.title.title = file ?? "SIP Studio";
    this.stale.hidden = !(report && isStale);
    this.exports.hidden = !report;
    this.code.hidden = !isInEditor || report?.kind !== "solve";
  }

  linkTo(sections: HTMLElement[]): void {
    const links = sections.map((section) => {
      const link = html("button", { class: "link", "data-key": `link ${section.id}` }, section.ariaLabel);
      link.addEventListener("click", () => {
        scrollToTop(section);
        section.focus({ preventScroll: true });
      });
      return link;
    });
    setChildren(this.links, ...links);
  }

  private sensitivityButton(): HTMLElement {
    const help = "Solve, and rank the params by their effect on the optimum";
    return button("Sensitivities", { key: "sensitivities", help, appearance: "secondary" }, () => {
      const set = this.report?.kind === "solve" ? this.report.set : {};
      request({ type: "solve", set, choice: { sensitivities: true } });
    });
  }

  private exportButtons(): (HTMLElement | false)[] {
    const name = (extension: string) => {
      const { file = "", kind } = this.report ?? {};
      return fileName(file, extension, kind === "solve" ? undefined : kind);
    };
    const saveHtml = () => request({ type: "saveHtml", name: name("html") });
    const saveJson = () =>
      this.report && request({ type: "save", name: name("json"), text: jsonOf(this.report) });
    return [
      isInEditor &&
        button("HTML", { key: "export-html", help: "Save this report as one self-contained file" }, saveHtml),
      button("JSON", { key: "export-json", help: "Save the result, as sip --json prints it" }, saveJson),
    ];
  }
}

function codeButtons(): HTMLElement[] {
  return (Object.keys(LANGUAGES) as Language[]).map((language) => {
    const { title } = LANGUAGES[language];
    const help = `The solution and the model's functions, as ${title} that stands alone`;
    return button(title, { key: `export-${language}`, help }, () =>
      request({ type: "exportCode", language }),
    );
  });
}

function runButtons(): HTMLElement[] {
  return RUNS.map(({ kind, label, ...control }) =>
    button(label, { ...control, appearance: kind === "solve" ? "primary" : "secondary" }, () =>
      request({ type: "run", kind }),
    ),
  );
}

function jsonOf(report: Report): string {
  return `${JSON.stringify(dataOf(report), null, 2)}\n`;
}

function dataOf(report: Report): unknown {
  switch (report.kind) {
    case "solve":
      return wholeResult(report);
    case "compare":
      return report.results.map((result, n) => wholeResult({ result, packed: report.packed[n] }));
    case "sweep":
      return report.rows;
    case "vary":
      return report.tradeOff.rows;
  }
}
