import { describe, expect, test } from "vitest";
import { ARCH, copies } from "./models";
import { eventually, useWorkbench } from "./workbench/suite.mjs";

const useWindow = useWorkbench();

const SLIDING = `${ARCH.replace("= 8", "= 8 in 4..16")}let line(t) = a + b*t\n`;

describe("exploring a model", () => {
  let code;
  const files = copies(SLIDING, "slide", "vary", "code");
  useWindow({ files, viewport: { width: 1366, height: 768 } }, (window) => (code = window));

  async function solve(name) {
    await code.open(name);
    await code.lens("Run Solver").click();
    await code.reportDrawn();
  }

  test("a slider moves by keyboard, and its value is written as one edit", async () => {
    await solve("slide.sip");
    await code.part("slider").press("End");
    await code.lens(/Optimal · 4 · proved/).waitFor();
    expect(await code.objective()).toBeCloseTo(4, 7);
    await code.part("write-params").click();
    await eventually(() => code.text()).toBe(SLIDING.replace("= 8", "= 16"));
    await code.page.keyboard.press("Control+z");
    await eventually(() => code.text()).toBe(SLIDING);
  });

  test("the lenses end within the editor, and the buttons give a trade-off and sensitivities", async () => {
    await solve("vary.sip");
    await code.lens("No feasible point is better").waitFor();
    const rightOf = async (locator) => locator.boundingBox().then(({ x, width }) => x + width);
    await eventually(
      async () => (await rightOf(code.lens("Use as Start"))) - (await rightOf(code.editor)),
    ).toBeLessThan(0);
    await code.part("vary").click();
    await eventually(() => code.part("table-vary-height").locator("tbody tr").count()).toBe(13);
    await code.part("sensitivities").first().click();
    await eventually(() => code.part("table-sensitivities").textContent()).toMatch(/height.*0\.25/);
  });

  test("the code is that of the report in view", async () => {
    await solve("code.sip");
    await code.part("slider").press("Home");
    await code.lens(/Optimal · 1 · proved/).waitFor();
    await code.part("export-code").click();
    await code.part("export-python").click();
    await eventually(() => code.text()).toMatch(/with height = 4[^]*def line\(t\):/);
  });
});
