// The largest model of bench/large in a real VS Code: how soon the report follows the solve, and how long the window ever stands still.
import { check } from "sip-studio";
import { largeModel } from "./lib/large-models.mjs";
import { median, timeWarm } from "./lib/timing.mjs";
import { inWorkbench, timeRun } from "./lib/workbench.mjs";

const NAME = "isotonic in the editor, from the end of the solve to a painted report";
const RUNS = 3;

export function measure() {
  const { text } = largeModel("isotonic");
  const { ms: reading } = timeWarm(() => check(text));
  return inWorkbench(NAME, async (workbench) => {
    const code = await workbench.open({ files: { "isotonic.sip": text } });
    await code.open("isotonic.sip");
    await code.page.keyboard.press("Control+Enter");
    await code.report.locator("body[data-state=done]").waitFor({ timeout: 120_000 });
    await code.page.evaluate(watchFrames);
    const times = [];
    while (times.length < RUNS) {
      const total = await timeRun(code);
      const [, seconds] = /iterations · ([\d.]+) s/.exec(await code.report.locator("body").innerText());
      times.push(total - reading - 1000 * seconds);
    }
    const note = `the window's longest frame took ${Math.round(await code.page.evaluate(() => window.longestFrame))} ms`;
    return { value: median(times), unit: "ms", atMost: 1000, note };
  });
}

/** Runs in the editor's window. */
function watchFrames() {
  let last = performance.now();
  window.longestFrame = 0;
  requestAnimationFrame(function look(now) {
    window.longestFrame = Math.max(window.longestFrame, now - last);
    last = now;
    requestAnimationFrame(look);
  });
}
