import type { HostMessage } from "../server/src/report/messages";
import type { Report, SolveReport } from "../server/src/report/report";
import { STATUSES } from "../server/src/report/wording";
import { html, setChildren, type Child } from "./dom";
import { memory } from "./host";
import { redraw, scrollToTop } from "./redraw";
import { drawVisibleSlots, refillSlots } from "./slots";
import { nextState, type PageState } from "./state";
import { compareView } from "./views/compare";
import { Dock } from "./views/dock";
import { Header } from "./views/header";
import { Sliders } from "./views/sliders";
import { solveView } from "./views/solve";
import { sweepView } from "./views/sweep";
import { varyView } from "./views/trade-off";

/** The whole page, kept in step with the messages that it is given. */
export class Page {
  private state: PageState = { isStale: false };
  private reports = 0;
  private drawnWidth = 0;
  private readonly header = new Header();
  private readonly sliders = new Sliders();
  private readonly dock = new Dock();
  private readonly main = html(
    "main",
    {},
    html("p", { class: "welcome" }, "Run the solver to see its report here."),
  );
  private readonly announcer = html("p", { class: "unseen", role: "status" });

  constructor() {
    this.header.element.append(this.sliders.element);
    document.body.append(this.header.element, this.main, this.dock.element, this.announcer);
    this.showState();
    new ResizeObserver(() => {
      this.main.style.setProperty("--header", `${this.header.element.offsetHeight}px`);
    }).observe(this.header.element);
    new ResizeObserver(() => requestAnimationFrame(() => this.fitWidth())).observe(this.main);
  }

  receive(message: HostMessage): void {
    const previous = this.state.report;
    const { tradeOff } = this.state;
    const isFirstAnswer = !tradeOff || tradeOff.isDone;
    this.state = nextState(this.state, message);
    if (message.type === "started") this.sliders.runStarted();
    this.showState();
    const { report } = this.state;
    if (report && message.type === "tradeOff") this.showTradeOff(report, isFirstAnswer);
    if (!report || message.type !== "report") return;
    if (report.kind === "solve" && report.isDraft && previous?.kind === "solve") this.showDraft(report);
    else this.showFinished(report, previous);
    document.body.dataset.reports = String(++this.reports);
  }

  private showFinished(report: Report, previous?: Report): void {
    if (previous && previous.kind !== report.kind) scrollTo(0, 0);
    redraw(() => this.showReport(report), previous ? undefined : memory.viewpoint);
    if (hasGainedSensitivities(previous, report)) scrollToTop(document.getElementById("sensitivities"));
    this.announcer.textContent = report.kind === "solve" ? STATUSES[report.result.status].title : "Finished";
  }

  private showTradeOff(report: Report, isNew: boolean): void {
    redraw(() => this.showReport(report));
    if (isNew) scrollToTop(document.getElementById("trade-off"));
  }

  /** Charts are drawn for a width, so that their text keeps its size. */
  private fitWidth(): void {
    const { report } = this.state;
    const width = this.main.clientWidth;
    if (report && width > 0 && width !== this.drawnWidth) redraw(() => this.showReport(report));
  }

  private showState(): void {
    const { report, run, trouble, isStale } = this.state;
    this.header.update(this.state);
    this.sliders.update(this.state);
    this.dock.update(this.state);
    Object.assign(document.body.dataset, {
      state: run ? "running" : (trouble?.kind ?? (report ? "done" : "empty")),
      kind: report?.kind ?? run?.kind ?? "solve",
      stale: String(Boolean(report) && isStale),
      reports: String(this.reports),
    });
  }

  /** The page keeps its shape during a drag, which is also much quicker than to build it anew. */
  private showDraft(draft: SolveReport): void {
    const fresh = html("div", {}, ...viewOf(draft, this.state));
    const [summary, successor] = [this.main, fresh].map((each) =>
      each.querySelector<HTMLElement>(".summary"),
    );
    if (summary && successor) {
      successor.style.height = `${summary.getBoundingClientRect().height}px`;
      summary.replaceWith(successor);
    }
    refillSlots(fresh);
    drawVisibleSlots();
  }

  private showReport(report: Report): void {
    setChildren(this.main, ...viewOf(report, this.state));
    this.header.linkTo([...this.main.querySelectorAll("section")]);
    this.drawnWidth = this.main.clientWidth;
  }
}

function hasGainedSensitivities(previous: Report | undefined, report: Report): boolean {
  const lacked = previous?.kind === "solve" && !previous.isDraft && !previous.result.sensitivities;
  return lacked && report.kind === "solve" && Boolean(report.result.sensitivities);
}

function viewOf(report: Report, { before, tradeOff }: PageState): Child[] {
  switch (report.kind) {
    case "solve":
      return solveView(report, before, tradeOff);
    case "compare":
      return compareView(report);
    case "sweep":
      return sweepView(report);
    case "vary":
      return varyView(report);
  }
}
