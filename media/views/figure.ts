import type { Chart, CurveChart, Figure, View } from "../../server/src/report/charts/chart";
import { extentOf } from "../../server/src/report/charts/thin";
import { shorten } from "../../server/src/report/wording";
import { drawCharts } from "../charts";
import { svgFileOf } from "../charts/svg-file";
import { html, type Child } from "../dom";
import { choose, memory, request } from "../host";
import { redraw } from "../redraw";
import { drawSlotOf, slot } from "../slots";
import { button, dropdown } from "../toolkit";
import { fileName, jump, note, titleBar } from "./parts";

const GUESSED_HEIGHT = 330;

/** Over a smaller ratio, the two scales look alike. */
const LEAST_SPAN = 10;

export function figureView({ id, name, text, line, views }: Figure, file: string, test: string): HTMLElement {
  const title = [
    jump(name, id, line),
    text !== name && html("code", { title: shorten(text, 600) }, shorten(text, 200)),
  ];
  return viewsView(
    id,
    title,
    views,
    fileName(file, "svg", name === "plot" ? `plot-line-${line}` : name),
    test,
  );
}

/** One of the views, with a list to choose another from. */
export function viewsView(
  id: string,
  title: Child[],
  views: View[],
  svgName: string,
  test: string,
): HTMLElement {
  const key = `${id} view`;
  const pick = (choice: string, value: number) => {
    choose(choice, value);
    redraw(() => drawSlotOf(id));
  };
  const draw = (width: number): Child[] => {
    const chosen = memory.choices[key] < views.length ? memory.choices[key] : 0;
    const view = views[chosen];
    const labels = views.map(({ label }) => shorten(label, 44));
    const help = "What to show";
    const scaleKey = `${id} scale ${chosen}`;
    const [first, ...rest] = view.charts;
    const canSwitch = first.kind === "curves" && canBeLogarithmic(first);
    const isLog = canSwitch && Boolean(memory.choices[scaleKey] ?? first.y.log);
    const charts = canSwitch ? [{ ...first, y: { ...first.y, log: isLog } }, ...rest] : view.charts;
    const scale = { key: scaleKey, test: "switch-scale", help: "Change the scale of the vertical axis" };
    const body = html("div", {}, view.note && note(view.note), drawCharts(charts, width));
    return [
      titleBar(
        title,
        views.length > 1 && dropdown(labels, chosen, { key, help }, (index) => pick(key, index)),
        canSwitch && button(isLog ? "Linear" : "Log", scale, () => pick(scaleKey, Number(!isLog))),
        svgButton(body, id, svgName),
      ),
      body,
    ];
  };
  return slot(id, GUESSED_HEIGHT, draw, test);
}

function canBeLogarithmic({ y, series }: CurveChart): boolean {
  const [low, high] = extentOf(series.flatMap(({ ys }) => ys));
  return Boolean(y.isSwitchable) && low > 0 && (Boolean(y.log) || high > LEAST_SPAN * low);
}

/** A chart that belongs to no statement. */
export function chartView(
  key: string,
  title: string,
  charts: () => Chart | Chart[],
  file: string,
  test = key,
): HTMLElement {
  const draw = (width: number) => {
    const body = drawCharts([charts()].flat(), width);
    return [titleBar([title], svgButton(body, key, fileName(file, "svg", key))), body];
  };
  return slot(key, GUESSED_HEIGHT, draw, test);
}

export function svgButton(charts: Element, key: string, name: string): HTMLElement {
  const save = () => request({ type: "save", name, text: svgFileOf(charts) });
  return button(
    "SVG",
    { key: `${key} svg`, test: "save-svg", help: "Save the plot, in colours for paper" },
    save,
  );
}
