import { formatNumber } from "../../server/src/report/numbers";
import type { ParamValues, SliderOutline, SolveReport } from "../../server/src/report/report";
import { trackOf } from "../../server/src/report/slider";
import { html, setChildren } from "../dom";
import { isInEditor, request } from "../host";
import { redraw } from "../redraw";
import type { PageState } from "../state";
import { button } from "../toolkit";
import { jump } from "./parts";

/** The params that have a range. It outlasts the reports, since a slider that is rebuilt ends its drag. */
export class Sliders {
  private report?: SolveReport;
  private layout = "";
  private rows: Row[] = [];
  /** The values that the user has chosen, which may be ahead of the report's. */
  private set: ParamValues = {};
  private isDragging = false;
  /** Until the editor has taken up a request, any report answers an earlier one. */
  private isAhead = false;
  private readonly list = html("div", { class: "list" });
  private readonly write = button(
    "Write to File",
    { key: "write-params", help: "Put these values into the model, as one edit that can be undone" },
    () => request({ type: "writeParams", set: this.set }),
  );
  private readonly reset = button(
    "Reset",
    { key: "reset-params", help: "Go back to the values in the file" },
    () => {
      this.set = {};
      this.solve(false);
    },
  );

  readonly element = html(
    "div",
    { class: "sliders", "data-test": "sliders", role: "group", "aria-label": "Sliders", hidden: true },
    this.list,
    html("div", { class: "actions" }, this.write, this.reset),
  );

  constructor() {
    // A drag that ends where it began reports no change.
    this.list.addEventListener("pointerup", () => setTimeout(() => this.isDragging && this.solve(false)));
  }

  update({ report }: PageState): void {
    const latest = isInEditor && report?.kind === "solve" ? report : undefined;
    if (latest === this.report) return;
    this.report = latest;
    const sliders = latest?.outline.sliders ?? [];
    this.element.hidden = sliders.length === 0;
    if (latest && (latest.isDraft || this.isDragging || this.isAhead) && this.rows.length > 0) return;
    const layout = JSON.stringify(sliders.map((slider) => ({ ...slider, value: 0 })));
    if (layout !== this.layout) {
      this.layout = layout;
      this.rows = sliders.map((slider) => this.rowOf(slider));
      redraw(() => setChildren(this.list, ...this.rows.flatMap(({ cells }) => cells)));
    }
    this.set = latest?.set ?? {};
    sliders.forEach(({ value }, n) => this.rows[n].show(value));
    this.showActions();
  }

  runStarted(): void {
    this.isAhead = false;
  }

  private solve(isDraft: boolean): void {
    this.isDragging = isDraft;
    this.isAhead = true;
    this.showActions();
    request({ type: "solve", set: this.set, isDraft });
  }

  private showActions(): void {
    for (const action of [this.write, this.reset])
      action.toggleAttribute("disabled", Object.keys(this.set).length === 0);
  }

  private rowOf(slider: SliderOutline): Row {
    const { name, low, high, isWhole, line } = slider;
    const { min, max, step, positionOf, valueAt } = trackOf(slider);
    const input = (test: string, attributes: Record<string, string | number>) =>
      html("input", {
        ...attributes,
        "aria-label": name,
        "data-name": name,
        "data-test": test,
        "data-key": `${test} ${name}`,
      }) as HTMLInputElement;
    const title = `From ${formatNumber(low)} to ${formatNumber(high)}`;
    const thumb = input("slider", { type: "range", min, max, step, title });
    const field = input("slider-value", { type: "number", step: isWhole ? 1 : "any" });
    let shown = slider.value;
    const show = (value: number) => {
      shown = value;
      thumb.valueAsNumber = positionOf(value);
      field.value = thumb.ariaValueText = formatNumber(value, 8);
    };
    const choose = (value: number, isDraft: boolean) => {
      if (isDraft && value === shown) return;
      show(value);
      this.set = { ...this.set, [name]: value };
      this.solve(isDraft);
    };
    thumb.addEventListener("input", () => choose(valueAt(thumb.valueAsNumber), true));
    thumb.addEventListener("change", () => choose(shown, false));
    field.addEventListener("change", () => {
      const value = field.valueAsNumber;
      if (Number.isFinite(value)) choose(isWhole ? Math.round(value) : value, false);
      else show(shown);
    });
    const control = { key: `vary ${name}`, test: "vary", help: `Draw the optimum against ${name}` };
    const vary = button("Vary", control, () => request({ type: "vary", name, set: this.set }));
    show(shown);
    return { cells: [jump(name, `slider ${name}`, line), thumb, field, vary], show };
  }
}

interface Row {
  cells: HTMLElement[];
  show(value: number): void;
}
