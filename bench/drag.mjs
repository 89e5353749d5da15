// From a move of the pointer on a slider to the painted picture, in a real VS Code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../scripts/lib/project.mjs";
import { median } from "./lib/timing.mjs";
import { inWorkbench } from "./lib/workbench.mjs";

const NAME = "A drag of lowpass-filter's slider to a painted picture";
const FILE = "lowpass-filter.sip";
const MOVES = 40;

export function measure() {
  return inWorkbench(NAME, async (workbench) => {
    const times = await timeMoves(workbench);
    const note = `median of ${MOVES}; slowest ${Math.max(...times).toFixed(0)} ms`;
    return { value: median(times), unit: "ms", atMost: 50, note };
  });
}

async function timeMoves(workbench) {
  const files = { [FILE]: readFileSync(join(ROOT, "examples", FILE)) };
  const code = await workbench.open({ files, viewport: { width: 1366, height: 768 } });
  await code.open(FILE);
  await code.command("SIP: Run Solver");
  await code.reportDrawn();

  const body = code.report.locator("body");
  const { x, y, width, height } = await code.report
    .locator("[data-test=slider][data-name=stop_edge]")
    .boundingBox();
  const moveTo = (share) => code.page.mouse.move(x + share * width, y + height / 2);
  await moveTo(0.1);
  await code.page.mouse.down();
  await code.report.locator('body[data-reports="2"]').waitFor();
  const times = [];
  for (let move = 1; move <= MOVES; move++) {
    const before = await code.objective();
    await body.evaluate(awaitNextPicture);
    await moveTo(0.1 + (0.6 * move) / MOVES);
    times.push(await body.evaluate(() => window.delay));
    if (!((await code.objective()) < before))
      throw new Error("A wider transition band gave no deeper stop band.");
  }
  await code.page.mouse.up();
  return times;
}

/** Runs in the report's page. A task queued from an animation frame runs once that frame is painted. */
function awaitNextPicture(body) {
  const before = body.dataset.reports;
  let movedAt;
  addEventListener("input", () => (movedAt = performance.now()), { capture: true, once: true });
  window.delay = new Promise((resolve) => {
    const look = () => {
      const drawn =
        body.dataset.reports !== before && body.querySelector("[data-test=main-figure] svg.chart");
      if (drawn) setTimeout(() => resolve(performance.now() - movedAt));
      else requestAnimationFrame(look);
    };
    look();
  });
}
