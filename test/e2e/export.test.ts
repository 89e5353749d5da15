import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { resolveOptions } from "../../server/src/model/options";
import { buildComparison, buildSweepReport } from "../../server/src/report/build";
import { sweepModel } from "../../server/src/solver";
import { drawn, part, usePage } from "../report/browser";
import { BEST_LINE, DISC, FAMILY, NARROW_BAND, ROUND_SET, solved } from "../report/fixtures";

const { openExport } = usePage();

const SLOWLY = { method: "discretization", inner: "norm-relaxed" };

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

test("the first screen holds the answer, the proof, the variables and the main plot", async () => {
  const page = await openExport(solved(BEST_LINE).report);
  expect(await part(page, "status").textContent()).toBe("Optimal");
  expect(Number(await part(page, "objective").textContent())).toBeCloseTo(0.125, 8);
  expect(await part(page, "verdict").textContent()).toBe("Proved");
  expect(await part(page, "table-variables").locator("td").allTextContents()).toEqual([
    "a",
    "-0.125",
    "b",
    "1",
  ]);
  const plot = part(page, "main-figure").locator("svg.chart");
  expect(await plot.locator(".active circle").count()).toBe(3);
  expect((await plot.locator(".multiplier").allTextContents()).sort()).toEqual([
    "λ = 0.25",
    "λ = 0.25",
    "λ = 0.5",
  ]);
  const { y, height } = await plot.boundingBox();
  expect(y + height).toBeLessThan(800);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  expect(await part(page, "run").count()).toBe(0);
});

test("markup in the file's name, its comments and a message stays text", async () => {
  const markup = `</script></title><!--<img src=x><b id="bold">&amp;`;
  const text = `var x # ${markup}\nminimize x\nsubject to\n  x >= (t + # ${markup}\n 1) for t in [0, 1]`;
  const { report } = solved(text, {}, `${markup}.sip`);
  const page = await openExport({ ...report, result: { ...report.result, message: markup } });
  await drawn(page, "mathematics");
  expect(await page.title()).toBe(`${markup}.sip · SIP Studio`);
  expect(await page.locator("h1").textContent()).toBe(`${markup}.sip`);
  expect(await part(page, "message").textContent()).toBe(markup);
  expect(await page.locator("img, #bold").count()).toBe(0);
  expect((await download(page, part(page, "export-json"))).name).toMatch(/^[\w.-]+\.json$/);
});

test("the formulas have every font that they call for", async () => {
  const text = "var x[1..2]\nminimize dot(x, x) + integral(x[1]*t for t in [0, 1] where t >= 0.5)";
  const page = await openExport(solved(text).report);
  await drawn(page, "mathematics");
  await page.evaluate(() => document.fonts.ready);
  const loaded = await page.evaluate(() =>
    [...document.fonts]
      .filter(({ status }) => status === "loaded")
      .map(({ family, weight }) => `${family} ${weight}`),
  );
  expect(loaded).toEqual(expect.arrayContaining(["KaTeX_SansSerif 400", "KaTeX_Main 700"]));
});

test("it follows the reader's theme", async () => {
  const page = await openExport(solved(DISC).report, { colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe("rgb(31, 31, 31)");
  await page.emulateMedia({ colorScheme: "light" });
  await expect.poll(background).toBe("rgb(255, 255, 255)");
});

test("tables, plots, the model and the result can be saved", async () => {
  const { report, result } = solved(DISC, {}, "disc.sip");
  const page = await openExport(report, { colorScheme: "dark" });
  const variables = part(page, "table-variables");
  const csv = await download(page, part(variables, "save-csv"));
  expect([csv.name, csv.text.split("\r\n")[1]]).toEqual(["disc-variables.csv", `x,${result.variables.x}`]);
  expect((await download(page, part(variables, "save-latex"))).text).toMatch(/x & \$0\.7071\d+\$ \\\\/);
  expect(JSON.parse((await download(page, part(page, "export-json"))).text)).toEqual(
    JSON.parse(JSON.stringify(result)),
  );
  expect((await download(page, part(await drawn(page, "mathematics"), "save-model"))).text).toContain(
    "\\text{maximize}",
  );

  const { text } = await download(page, part(await drawn(page, "main-figure"), "save-svg"));
  expect(text).not.toContain("var(");
  expect(text).toContain('stroke="#0072b2"');
  const labels = await page.evaluate((source) => {
    const file = new DOMParser().parseFromString(source, "image/svg+xml");
    return [...file.querySelectorAll("parsererror, text")].map((element) => element.textContent);
  }, text);
  expect(labels).toEqual(expect.arrayContaining(["x*cos(t) + y*sin(t)", "slack", "t"]));
});

test("the variables are copied with every digit", async () => {
  const { report, result } = solved(DISC);
  const page = await openExport(report, { permissions: ["clipboard-read", "clipboard-write"] });
  await part(page, "copy-variables").click();
  const { x, y } = result.variables;
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(`x = ${x}\ny = ${y}\n`);
});

test("the keyboard moves the replay, opens a row and chooses a member", async () => {
  const { report } = solved(FAMILY, SLOWLY);
  const page = await openExport(report);
  await part(page, "main-figure").locator("vscode-dropdown").press("ArrowDown");
  await expect
    .poll(() => part(page, "main-figure").locator(".legend").first().textContent())
    .toContain("j*t*(1 - t)");

  const replay = await drawn(page, "replay");
  const first = await replay.locator("svg.chart").first().innerHTML();
  await part(page, "replay-slider").press("End");
  expect(await part(page, "replay-caption").textContent()).toContain(
    `iteration ${report.replay.frames.at(-1).k}`,
  );
  expect(await replay.locator("svg.chart").first().innerHTML()).not.toBe(first);

  await part(await drawn(page, "table-iterations"), "open-row")
    .first()
    .press("Enter");
  expect(await part(page, "inner-rows").locator("table > tbody > tr").count()).toBe(
    report.result.iterations[0].inner.length,
  );
});

test("a map is hatched outside its set, and tells a point's multiplier", async () => {
  const page = await openExport(solved(ROUND_SET).report);
  const map = part(page, "main-figure").locator("svg.chart").first();
  const isHatched = (shares) =>
    map.evaluate(
      (chart, [u, v]) =>
        chart
          .querySelector(".outside path")
          .isPointInFill(new DOMPoint(chart.scale("x").apply(u), chart.scale("y").apply(v))),
      shares,
    );
  expect([await isHatched([0.72, 0.72]), await isHatched([0.69, 0.69])]).toEqual([true, false]);
  await map.locator(".active circle").hover();
  expect(await part(page, "readout").textContent()).toBe("u = 0.6, v = 0.8\nactive point, multiplier 1");
});

test("an infeasible model shows what conflicts, and a name leads to its formula", async () => {
  const page = await openExport(solved(NARROW_BAND).report);
  expect(await part(page, "status").textContent()).toBe("Infeasible");
  expect(await part(page, "violation").textContent()).toBe("0.025");
  expect(await part(page, "main-figure").locator("svg.chart").first().locator(".conflict path").count()).toBe(
    3,
  );
  await part(part(page, "main-figure"), "jump").click();
  expect(await page.locator(".formula:has(:focus) annotation").first().textContent()).toContain("\\le 0.1");
});

test("values near the ends of the number range, and none at all, are drawn without fault", async () => {
  const curves = ["1.7e308*sin(t)", "1e-322*t", "exp(800*t)", "log(-9 - t)", "1/t"];
  const plots = curves.flatMap((curve) => [
    `plot ${curve} for t in [-3, 3]`,
    `plot s + ${curve} for s in [0, 1e-320], t in [-3, 3]`,
  ]);
  const page = await openExport(solved(`var x\nminimize x^2\n${plots.join("\n")}`).report);
  await expect
    .poll(() => page.locator("#solution svg.chart").count(), { timeout: 60_000 })
    .toBe(plots.length);
  expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|Infinity/);
});

test("the variables' box ends between two lines, even where a bound's name takes a line of its own", async () => {
  const text = "var c[1..60] >= 20.123456789\nminimize sum((c[i] - 7*i)^2 for i in 1..60)";
  const box = part(await openExport(solved(text).report), "table-variables").locator(".scroller");
  const cells = await box.evaluate((scroller) => {
    const edge = scroller.getBoundingClientRect().bottom;
    const places = [...scroller.querySelectorAll("td")].map((cell) => cell.getBoundingClientRect());
    return places.map(({ top, bottom }) => (bottom < edge + 1 ? "shown" : top > edge - 1 ? "hidden" : "cut"));
  });
  expect(new Set(cells)).toEqual(new Set(["shown", "hidden"]));
});

test("a long table is paged", async () => {
  const page = await openExport(solved("var c[1..250]\nminimize sum((c[i] - i)^2 for i in 1..250)").report);
  const table = part(page, "table-variables");
  const cellsOf = (row) => table.locator("tbody tr").nth(row).locator("td").allTextContents();
  expect(await table.locator("tbody tr").count()).toBe(120);
  await part(table, "next-page").press("Enter");
  expect(await cellsOf(0)).toEqual(["c[121]", "121"]);
  await page.keyboard.press("Enter");
  expect(await cellsOf(-1)).toEqual(["c[250]", "250"]);
  await table.getByLabel("Page", { exact: true }).fill("1");
  await page.keyboard.press("Enter");
  expect(await cellsOf(0)).toEqual(["c[1]", "1"]);
});

test("a comparison shows both frameworks side by side", async () => {
  const runs = ["reduction", "discretization"].map((method) => solved(DISC, { method }));
  const page = await openExport(
    buildComparison(
      runs[0].source,
      runs.map(({ result }) => result),
    ),
  );
  expect(await part(page, "method").allTextContents()).toEqual(["Local reduction", "Discretization"]);
  const [left, right] = await Promise.all([0, 1].map((n) => part(page, "status").nth(n).boundingBox()));
  expect([right.y, right.x > left.x]).toEqual([left.y, true]);
});

test("a sweep has a row per level, and plots of error and work", async () => {
  const { source, result } = solved(BEST_LINE);
  const options = resolveOptions();
  const page = await openExport(
    buildSweepReport(source, options, sweepModel(source.model, options, [3, 9, 27]), result),
  );
  expect(await part(page, "table-sweep").locator("tbody td:first-child").allTextContents()).toEqual([
    "3",
    "9",
    "27",
  ]);
  expect(await (await drawn(page, "sweep-error")).locator(".legend").textContent()).toContain(
    "|f − optimum|",
  );
  expect(await (await drawn(page, "sweep-work")).locator(".legend").textContent()).toContain(
    "mean working set",
  );
});
