import { formatCount } from "../../server/src/report/numbers";
import { toCsv } from "../../server/src/report/tables/csv";
import { toLatex } from "../../server/src/report/tables/latex";
import { cellText, type Column, type Table } from "../../server/src/report/tables/table";
import { html, type Child } from "../dom";
import { choose, memory, request } from "../host";
import { keepScroll, redraw } from "../redraw";
import { drawSlotOf, slot } from "../slots";
import { button } from "../toolkit";
import { fileName, jump, titleBar } from "./parts";

const PAGE_ROWS = 120;
const FEW_ROWS = 10;
const ROW_HEIGHT = 22;

export interface TableOptions {
  /** Tells apart tables with one name. */
  key?: string;
  title?: string;
  controls?: Child[];
  /** The line of the model that a row's first cell leads to. */
  lineOf?: (row: number) => number;
  /** What a row opens into, where it does. */
  detailOf?: (row: number) => (() => HTMLElement) | undefined;
  /** Whether the rows flow into as many columns as fit, without headings. */
  isFlowing?: boolean;
  /** Whether to list the columns' meanings below, for readers who cannot hover. */
  isExplained?: boolean;
}

/** A table with its title and export buttons. */
export function tableView(table: Table, file: string, options: TableOptions = {}): HTMLElement {
  const key = `table ${options.key ?? table.name}`;
  const { length } = table.rows;
  const turnTo = (page: number) => {
    choose(`${key} page`, page);
    redraw(() => drawSlotOf(key));
  };
  const draw = (): Child[] => {
    const page = Math.max(Math.min(memory.choices[`${key} page`] ?? 0, Math.ceil(length / PAGE_ROWS) - 1), 0);
    const title = [
      options.title ?? table.caption,
      length > FEW_ROWS && html("span", { class: "note" }, `(${formatCount(length)})`),
    ];
    return [
      titleBar(title, ...(options.controls ?? []), ...exportButtons(table, file, key, options.key)),
      scrollingGrid(table, key, options, page),
      length > PAGE_ROWS && pager(length, page, key, turnTo),
      options.isExplained && glossary(table.columns, key),
    ];
  };
  return slot(key, ROW_HEIGHT * (Math.min(length, FEW_ROWS) + 3), draw, `table-${table.name}`);
}

function scrollingGrid(table: Table, key: string, options: TableOptions, page: number): HTMLElement {
  const attributes = {
    class: options.isFlowing ? "scroller flowing" : "scroller",
    tabindex: 0,
    role: "region",
    "aria-label": table.caption,
  };
  const body = grid(table, key, options, page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  return keepScroll(html("div", { ...attributes, "data-key": `${key} box` }, body), `${key} ${page}`);
}

function pager(length: number, page: number, key: string, turnTo: (page: number) => void): HTMLElement {
  const pages = Math.ceil(length / PAGE_ROWS);
  const turn = (label: string, name: string, to: number) =>
    button(label, { key: `${key} ${name}`, test: `${name}-page`, help: `The ${name} page` }, () =>
      turnTo(to),
    );
  const field = html("input", {
    type: "number",
    min: 1,
    max: pages,
    value: page + 1,
    "aria-label": "Page",
    "data-key": `${key} page number`,
  }) as HTMLInputElement;
  // A field that is removed while it has the focus reports its change once more.
  field.addEventListener("change", () => turnTo((Math.round(field.valueAsNumber) || 1) - 1), { once: true });
  return html(
    "div",
    { class: "pager note", "data-test": "pager" },
    turn("«", "first", 0),
    turn("‹", "previous", page - 1),
    "Page",
    field,
    `of ${formatCount(pages)}`,
    turn("›", "next", page + 1),
    turn("»", "last", pages - 1),
  );
}

export function exportButtons(table: Table, file: string, key: string, part = table.name): HTMLElement[] {
  const save = (extension: string, text: string) =>
    request({ type: "save", name: fileName(file, extension, part), text });
  return [
    button("CSV", { key: `${key} csv`, test: "save-csv", help: "Save the table with every digit" }, () =>
      save("csv", toCsv(table)),
    ),
    button("LaTeX", { key: `${key} latex`, test: "save-latex", help: "Save the table for a paper" }, () =>
      save("tex", toLatex(table, file)),
    ),
  ];
}

export function grid(
  { columns, rows }: Table,
  key: string,
  { lineOf, detailOf }: TableOptions = {},
  from = 0,
  to = rows.length,
): HTMLElement {
  const head = columns.map(({ title, help, format }) =>
    html("th", { scope: "col", class: format, title: help }, title),
  );
  const body = html("tbody");
  for (const [offset, cells] of rows.slice(from, to).entries()) {
    const n = from + offset;
    const texts = cells.map((cell, i) => cellText(cell, columns[i]));
    const exact = (i: number) =>
      columns[i].format === "value" && typeof cells[i] === "number" ? String(cells[i]) : undefined;
    const elements = texts.map((text, i) => html("td", { class: columns[i].format, title: exact(i) }, text));
    const row = body.appendChild(html("tr", {}, ...elements));
    const detail = detailOf?.(n);
    if (lineOf) elements[0].replaceChildren(jump(texts[0], `${key} ${n}`, lineOf(n)));
    if (detail) elements[0].replaceChildren(opener(texts[0], `${key} open ${n}`, row, detail));
  }
  return html("table", {}, html("thead", {}, html("tr", {}, ...head)), body);
}

/** A button that shows or hides a detail below its row. */
function opener(text: string, key: string, row: HTMLElement, drawDetail: () => HTMLElement): HTMLElement {
  const control = html(
    "button",
    {
      class: "link opener",
      title: "Show or hide the inner iterations",
      "data-key": key,
      "data-test": "open-row",
    },
    text,
  );
  let detail: HTMLElement | undefined;
  const show = (isOpen: boolean) => {
    control.setAttribute("aria-expanded", String(isOpen));
    detail?.remove();
    detail = isOpen
      ? html("tr", { class: "detail" }, html("td", { colspan: row.children.length }, drawDetail()))
      : undefined;
    if (detail) row.after(detail);
  };
  control.addEventListener("click", () => {
    show(!detail);
    choose(key, Number(Boolean(detail)));
  });
  show(Boolean(memory.choices[key]));
  return control;
}

function glossary(columns: Column[], key: string): HTMLElement {
  const entries = columns.flatMap(({ title, help }) => [html("dt", {}, title), html("dd", {}, help)]);
  const summary = html("summary", { "data-key": `${key} glossary` }, "What the columns mean");
  const details = html(
    "details",
    { open: Boolean(memory.choices[`${key} glossary`]) },
    summary,
    html("dl", { class: "glossary" }, ...entries),
  );
  details.addEventListener("toggle", () => choose(`${key} glossary`, Number(details.hasAttribute("open"))));
  return details;
}
