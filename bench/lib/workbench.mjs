import { ensureCodeServer } from "../../scripts/code-server.mjs";
import { packageExtension } from "../../scripts/package.mjs";
import { ensureChromium } from "../../scripts/system-tools.mjs";
import { startWorkbench } from "../../test/e2e/workbench/index.mjs";

/** The one figure that `measure` takes in a real VS Code. It is skipped where there can be none. */
export async function inWorkbench(name, measure) {
  try {
    ensureChromium();
    ensureCodeServer();
  } catch (error) {
    return [{ name, skipped: error.message }];
  }
  const workbench = await startWorkbench({ vsix: process.env.SIP_VSIX ?? (await packageExtension()) });
  try {
    return [{ name, ...(await measure(workbench)) }];
  } finally {
    await workbench.stop();
  }
}

/** Milliseconds from the key press of Run Solver to the painted report, with the panel open. */
export async function timeRun(code) {
  const body = code.report.locator("body");
  await code.page.evaluate(() => addEventListener("keydown", () => (window.pressedAt = Date.now()), true));
  await body.evaluate(awaitNextReport);
  await code.page.keyboard.press("Control+Enter");
  const paintedAt = await body.evaluate(() => window.painted);
  return paintedAt - (await code.page.evaluate(() => window.pressedAt));
}

/** Runs in the report's page. A task queued from an animation frame runs once that frame is painted. */
function awaitNextReport(body) {
  const before = body.dataset.reports;
  window.painted = new Promise((resolve) => {
    const look = () => {
      const drawn =
        body.dataset.reports !== before && body.querySelector("[data-test=main-figure] svg.chart");
      if (drawn) setTimeout(() => resolve(Date.now()));
      else requestAnimationFrame(look);
    };
    look();
  });
}
