import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ARCH, collected, copies, READINGS } from "./models";
import { eventually, useWorkbench } from "./workbench/suite.mjs";

const useWindow = useWorkbench();

describe("results in the text", () => {
  let code;
  const files = {
    ...copies(ARCH, "values", "stale", "start", "before"),
    "infeasible.sip": collected("infeasible"),
    "readings.sip": READINGS,
    "readings.csv": "y\n3\n7\n",
  };
  // It is wide, so that no note is cut down.
  useWindow({ files, viewport: { width: 2000, height: 700 } }, (window) => (code = window));

  async function solve(name) {
    await code.open(name);
    await code.lens("Run Solver").click();
    await code.reportDrawn();
  }

  test("the objective, the variables and the constraints each show theirs", async () => {
    await solve("values.sip");
    await code.lens(/Optimal · 2\b.* · proved · \d+ iterations?/).waitFor();
    await code.statusBar.filter({ hasText: "Optimal · 2" }).waitFor();
    await eventually(() => code.notes()).toEqual({
      2: expect.stringMatching(/^a = (2\b|1\.999).*, b = /),
      5: expect.stringMatching(/^active at t = 0\.(5\b|500|499)/),
      6: expect.stringMatching(/^slack 28\b/),
    });
    await code.goTo(5, ARCH.split("\n")[4].length + 1);
    await code.command("Show or Focus Hover");
    await code.page.locator(".monaco-hover", { hasText: "multiplier" }).waitFor();
  });

  test("an edit marks them stale and they follow their lines, and Undo makes them fresh", async () => {
    await solve("stale.sip");
    await code.goTo(1, 1);
    await code.page.keyboard.press("Enter");
    await code.lens("Stale").waitFor();
    await code.part("stale").waitFor();
    const struckOut = expect.stringMatching(/^~/);
    await eventually(() => code.notes()).toEqual({ 3: struckOut, 6: struckOut, 7: struckOut });
    await code.page.keyboard.press("Control+z");
    await code.lens("Stale").waitFor({ state: "detached" });
    await code.part("stale").waitFor({ state: "hidden" });
    await eventually(async () => (await code.notes())[6]).toMatch(/^slack/);
  });

  test("they stay with a file that is renamed", async () => {
    await solve("before.sip");
    await code.page.getByRole("treeitem", { name: "before.sip" }).click();
    await code.page.keyboard.press("F2");
    await code.page.locator(".explorer-item input:focus").fill("after.sip");
    await code.page.keyboard.press("Enter");
    await code.tab("Report: after.sip").waitFor();
    await code.tab("after.sip").waitFor();
    await code.lens("Optimal").waitFor();
  });

  test("a changed data file marks them stale", async () => {
    await solve("readings.sip");
    writeFileSync(join(code.folder, "readings.csv"), "y\n3\n11\n");
    await code.lens("Stale").waitFor();
    await code.lens("Run Solver").click();
    await code.reportDrawn(2);
    expect(await code.objective()).toBeCloseTo(11, 7);
  });

  test("Use Solution as Start is one edit, which one Undo takes back", async () => {
    await solve("start.sip");
    await code.command("SIP: Use Solution as Start");
    const split = /^var a in \[-50, 50\] start (\S+)\nvar b in \[-50, 50\] start \S+$/m;
    await eventually(async () => Number(split.exec(await code.text())?.[1])).toBeCloseTo(2, 3);
    await code.page.keyboard.press("Control+z");
    await eventually(() => code.text()).toBe(ARCH);
  });

  test("a conflict is a diagnostic on its line, until the text changes", async () => {
    await solve("infeasible.sip");
    await code.lens("Infeasible").waitFor();
    const finding = (await code.problems()).filter({ hasText: /sip solver.*Ln 7,/ });
    await finding.first().waitFor();
    await code.replace("<= 0.1", "<= 0.2");
    await eventually(() => finding.count()).toBe(0);
  });
});

describe("sip.solveOn: type", () => {
  let code;
  const settings = { "sip.solveOn": "type", "sip.method": "discretization" };
  useWindow({ files: copies(ARCH, "arch"), settings }, (window) => (code = window));

  test("a changed number redraws the report in place, and the focus stays in the text", async () => {
    await code.open("arch.sip");
    await code.replace("8", "12");
    await code.lens("Optimal · 3").waitFor();
    expect(await code.tab("Report: arch.sip").count()).toBe(0);
    await code.command("SIP: Show Report");
    await code.reportDrawn();
    expect(await code.part("method").getAttribute("data-method")).toBe("discretization");

    const figure = code.part("main-figure");
    await figure.scrollIntoViewIfNeeded();
    await figure.locator("svg.chart").first().waitFor();
    await figure.evaluate(scrollToAndWatch);
    await code.replace("12", "4");
    await code.page.keyboard.type("0");
    await eventually(() => code.objective()).toBeCloseTo(10, 7);
    await code.page.keyboard.type("/2");
    await eventually(() => code.objective()).toBeCloseTo(5, 7);
    expect(Math.abs(await figure.evaluate((shown) => shown.getBoundingClientRect().top))).toBeLessThan(2);
    expect(await figure.evaluate(() => window.blankFrames)).toBe(0);
  });
});

describe("sip.solveOn: save", () => {
  let code;
  useWindow(
    { files: copies(ARCH, "arch"), settings: { "sip.solveOn": "save" } },
    (window) => (code = window),
  );

  test("saving solves", async () => {
    await code.open("arch.sip");
    await code.replace("8", "12");
    await code.page.keyboard.press("Control+s");
    await code.lens("Optimal · 3").waitFor();
  });

  test("a setting that will not do is named", async () => {
    writeFileSync(join(code.folder, ".vscode", "settings.json"), '{ "sip.tolerance": -1 }');
    await code.reload();
    await code.open("arch.sip");
    await code.command("SIP: Run Solver");
    await code.notification("The setting sip.tolerance must be a number").waitFor();
  });
});

/** Runs in the report's page: puts the main plot at the top, then counts the frames painted without it. */
function scrollToAndWatch(figure) {
  scrollBy({ top: figure.getBoundingClientRect().top, behavior: "instant" });
  window.blankFrames = 0;
  const look = () => {
    if (!document.querySelector("[data-test=main-figure] svg.chart")) window.blankFrames++;
    requestAnimationFrame(look);
  };
  look();
}
