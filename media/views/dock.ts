import { boundCharts } from "../../server/src/report/charts/convergence";
import { countOf } from "../../server/src/report/numbers";
import { iterationTable, sweepTable } from "../../server/src/report/tables/iterations";
import { METHODS } from "../../server/src/report/wording";
import { drawCharts } from "../charts";
import { html, setChildren, type Child } from "../dom";
import { request } from "../host";
import type { PageState, Run } from "../state";
import { button, progressRing } from "../toolkit";
import { verdictLabel } from "./parts";
import { diagnosticList } from "./summary";
import { grid } from "./table";

/** A quicker run shows no progress over the last report, where it would only flicker. */
const PATIENCE_MS = 250;

const ACTIVITIES = { solve: "Solving", compare: "Comparing the frameworks", sweep: "Sweeping" };

/** The run that is going, or why the last one gave no report. It floats over the report, so that nothing moves. */
export class Dock {
  private state?: PageState;
  private timer?: ReturnType<typeof setTimeout>;
  private isRowsDue = false;
  private readonly activity = html("strong");
  private readonly progress = html("span", { class: "note" });
  private readonly rows = html("div", { class: "scroller", "data-test": "live-rows" });
  private readonly ring = html("span");
  private readonly problems = html("div", {
    class: "summary bad",
    "data-test": "problems",
    role: "alert",
    hidden: true,
  });
  private readonly running = html(
    "div",
    { "data-test": "running", hidden: true },
    html(
      "div",
      { class: "row" },
      this.ring,
      this.activity,
      this.progress,
      button(
        "Cancel",
        { key: "cancel", help: "Stop, and keep the best point so far", appearance: "secondary" },
        () => request({ type: "cancel" }),
      ),
    ),
    this.rows,
  );

  readonly element = html("aside", { class: "dock" }, this.running, this.problems);

  update(state: PageState): void {
    const previous = this.state;
    this.state = state;
    this.element.classList.toggle("floating", Boolean(state.report));
    if (state.trouble !== previous?.trouble) setChildren(this.problems, ...troubleView(state));
    if (!state.run) {
      clearTimeout(this.timer);
      this.showRunning(false);
    } else if (!previous?.run)
      this.timer = setTimeout(() => this.showRunning(true), state.report ? PATIENCE_MS : 0);
    else if (!this.running.hidden) this.drawSoon();
  }

  private showRunning(isShown: boolean): void {
    this.running.hidden = !isShown;
    this.problems.hidden = isShown || !this.state?.trouble;
    setChildren(this.ring, isShown && progressRing());
    setChildren(this.rows);
    if (this.state?.run) this.draw(this.state.run);
  }

  /** Rows may come faster than frames. */
  private drawSoon(): void {
    if (this.isRowsDue) return;
    this.isRowsDue = true;
    requestAnimationFrame(() => {
      this.isRowsDue = false;
      if (this.state?.run) this.draw(this.state.run);
    });
  }

  private draw({ kind, method, progress, rows, sweepRows, bounds }: Run): void {
    this.activity.textContent = `${ACTIVITIES[kind]}${method ? `: ${METHODS[method].toLowerCase()}` : ""}`;
    this.progress.textContent = progress;
    const box = this.rows;
    box.classList.toggle("scroller", bounds.length < 2);
    if (bounds.length > 1) {
      this.activity.textContent = "Branch and bound";
      return setChildren(box, drawCharts([{ ...boundCharts(bounds)[0], isLower: true }], box.clientWidth));
    }
    const isFollowing = box.scrollHeight - box.scrollTop - box.clientHeight < 2;
    const table = kind === "sweep" ? sweepTable(sweepRows) : iterationTable(rows);
    setChildren(box, table.rows.length > 0 && grid(table, "live"));
    if (isFollowing) box.scrollTop = box.scrollHeight;
  }
}

function troubleView({ trouble, report }: PageState): Child[] {
  if (!trouble) return [];
  const errors =
    trouble.kind === "invalid" ? trouble.diagnostics.filter(({ severity }) => severity === "error") : [];
  const title =
    trouble.kind === "invalid"
      ? `The model has ${countOf(errors.length, "error")}`
      : "The solver stopped unexpectedly";
  return [
    html(
      "div",
      { class: "headline" },
      html("strong", {}, verdictLabel({ sign: "✗", title, tone: "bad" })),
      report && html("span", { class: "note" }, "The report is of an earlier run."),
    ),
    trouble.kind === "invalid" ? diagnosticList(errors, "problems") : html("p", {}, trouble.message),
  ];
}
