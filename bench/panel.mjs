// From the key press of Run Solver to the painted report, in a real VS Code with the panel open.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../scripts/lib/project.mjs";
import { median } from "./lib/timing.mjs";
import { inWorkbench, timeRun } from "./lib/workbench.mjs";

const NAME = "Run Solver on paper-p2 to a painted report";
const OPTIMUM = 0.5382453182;
const RUNS = 15;

export function measure() {
  return inWorkbench(NAME, async (workbench) => {
    const times = await timeRuns(workbench);
    const note = `median of ${RUNS}; slowest ${Math.max(...times)} ms`;
    return { value: median(times), unit: "ms", atMost: 200, note };
  });
}

async function timeRuns(workbench) {
  const model = readFileSync(join(ROOT, "test", "problems", "collection", "paper-p2.sip"));
  const code = await workbench.open({ files: { "paper-p2.sip": model } });
  await code.open("paper-p2.sip");
  await code.page.keyboard.press("Control+Enter");
  await code.reportDrawn();

  const times = [];
  while (times.length < RUNS) {
    times.push(await timeRun(code));
    const objective = await code.objective();
    if (!(Math.abs(objective - OPTIMUM) < 1e-7))
      throw new Error(`The panel shows ${objective} for paper-p2.`);
  }
  return times;
}
