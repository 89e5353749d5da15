// The page's side of exploring a model. The test plays the editor.
import { expect, test } from "vitest";
import { resolveOptions } from "../../server/src/model/options";
import { buildDraft, buildReport } from "../../server/src/report/build";
import { solveModel } from "../../server/src/solver";
import { drawn, part, usePage } from "../report/browser";
import { solved, sourceOf } from "../report/fixtures";

const { openPanel, openExport } = usePage();

/** The error of the best line is width²/8. */
const FIT = `param width = 1 in [0.5, 2]
param n = 2 in 2..5
var a, b
minimize max(abs(t^n - a - b*t) for t in [0, width])
show slope: b`;

function reportAt(set, isDraft = false) {
  const source = sourceOf(FIT, { set });
  const result = solveModel(source.model, resolveOptions({ certify: !isDraft }));
  return { type: "report", report: (isDraft ? buildDraft : buildReport)(source, result) };
}

const STARTED = { type: "started", kind: "solve", file: "model.sip" };
const slider = (page, name) => page.locator(`[data-test=slider][data-name=${name}]`);

test("a drag asks for drafts, outlasts their reports, and ends in a full solve", async () => {
  const { page, send, requests } = await openPanel();
  await send(reportAt({}));
  const figure = part(page, "main-figure");
  const before = await figure.boundingBox();
  const { x, y, width, height } = await slider(page, "width").boundingBox();
  await page.mouse.move(x + width / 3, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2);
  const draft = (await requests()).at(-1);
  expect(draft).toEqual({ type: "solve", isDraft: true, set: { width: expect.closeTo(1.25, 1) } });

  await send(reportAt(draft.set, true));
  expect([await figure.locator(".ghost path").count(), (await figure.boundingBox()).y]).toEqual([
    1,
    before.y,
  ]);
  await page.mouse.move(x + width + 20, y + height / 2);
  await page.mouse.up();
  expect((await requests()).at(-1)).toEqual({ type: "solve", isDraft: false, set: { width: 2 } });

  await send(reportAt({ width: 2 }));
  expect([await part(page, "objective").textContent(), await part(page, "shown").textContent()]).toEqual([
    "0.5",
    "2",
  ]);
  expect(await figure.locator(".ghost path").count()).toBe(1);
  await part(page, "write-params").click();
  expect((await requests()).at(-1)).toEqual({ type: "writeParams", set: { width: 2 } });
});

test("the keyboard moves a slider and types a value, and an ordinary run puts both back", async () => {
  const { page, send, requests } = await openPanel();
  await send(reportAt({}));
  await slider(page, "n").press("ArrowRight");
  await send(STARTED);
  await page.keyboard.press("ArrowRight");
  // The answer to the first key comes late, and must not pull the slider back.
  await send(reportAt({ n: 3 }));
  const field = page.locator("[data-test=slider-value][data-name=width]");
  await field.fill("7");
  await field.press("Enter");
  expect((await requests()).at(-1)).toEqual({ type: "solve", isDraft: false, set: { n: 4, width: 7 } });
  await send(STARTED);
  await send(reportAt({}));
  expect([await field.inputValue(), await slider(page, "n").inputValue()]).toEqual(["1", "2"]);
});

test("Vary draws the trade-off with its infeasible stretch, until the model is edited", async () => {
  const { page, send, requests } = await openPanel();
  await send(reportAt({}));
  await part(page, "vary").first().click();
  expect((await requests()).at(-1)).toEqual({ type: "vary", name: "width", set: {} });
  const rows = [0.5, 1, 1.5, 2].map((value) => {
    const status = value > 1 ? "infeasible" : "optimal";
    return { value, status, objective: value, values: {}, verdict: "proved" };
  });
  await send({ type: "tradeOff", name: "width", set: {}, rows, isDone: true });
  const chart = (await drawn(page, "trade-off")).locator("svg.chart");
  expect(await chart.textContent()).toContain("infeasible");
  await send(reportAt({ width: 2 }));
  expect(await chart.count()).toBe(1);
  await send({ type: "stale", stale: true });
  await send(reportAt({}));
  expect(await chart.count()).toBe(0);
});

test("the page stays where it is while a slider takes the focus and moves", async () => {
  const { page, send } = await openPanel();
  await send(reportAt({}));
  await page.getByRole("button", { name: "Convergence" }).click();
  const scrolled = await page.evaluate(() => scrollY);
  await slider(page, "width").press("ArrowRight");
  await send(reportAt({ width: 1.015 }, true));
  expect([scrolled > 0, await page.evaluate(() => scrollY)]).toEqual([true, scrolled]);
});

test("the keyboard reaches the code in each language", async () => {
  const { page, send, requests } = await openPanel();
  await send(reportAt({}));
  await part(page, "export-code").press("Enter");
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  expect((await requests()).at(-1)).toEqual({ type: "exportCode", language: "python" });
  expect(await part(page, "export-python").isVisible()).toBe(false);
});

test("a local optimum offers a global search, whose bounds are drawn as they close", async () => {
  const { page, send, requests } = await openPanel();
  await send({
    type: "report",
    report: solved("var x in [-2, 2] start 1\nminimize (x^2 - 1)^2 + x/4").report,
  });
  await part(page, "search-globally").click();
  expect((await requests()).at(-1)).toEqual({ type: "solve", set: {}, choice: { global: true } });
  await send(STARTED);
  await send({
    type: "bounds",
    steps: [1, 9, 40].map((boxes) => ({ boxes, seconds: boxes, objective: 0, bound: -1 / boxes })),
  });
  await expect.poll(() => part(page, "live-rows").textContent()).toContain("best point found");
});

test("a circle is round, and an exported page offers nothing that needs the editor", async () => {
  const page = await openExport(solved(`${FIT}\nplot 3 + sin(t) against cos(t) for t in [0, 2*pi]`).report);
  const { width, height } = await part(page, "main-figure")
    .locator(".curve path")
    .evaluate((path) => {
      const { width, height } = path.getBBox();
      return { width, height };
    });
  expect(width / height).toBeCloseTo(1, 2);
  expect([await part(page, "sliders").isVisible(), await part(page, "export-code").isVisible()]).toEqual([
    false,
    false,
  ]);
});
