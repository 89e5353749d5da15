// Runs one call of the library in a process of its own, since a process's peak memory never falls.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as library from "sip-studio";
import { runAsScript } from "../../scripts/lib/project.mjs";
import { timeOnce, timeWarm } from "./timing.mjs";

/** As in the command line. */
const HEAP = "--max-old-space-size=8192";

/** Gives the call's `value`, its time in `ms`, the first call's `cpuMs` on all threads, and the process's peak `megabytes`. */
export function runAlone({ call, text, options, warm = false }) {
  const input = JSON.stringify({ call, text, options, warm });
  const script = fileURLToPath(import.meta.url);
  return JSON.parse(
    execFileSync(process.execPath, [HEAP, script], { input, encoding: "utf8", maxBuffer: Infinity }),
  );
}

await runAsScript(import.meta.url, () => {
  const { call, text, options, warm } = JSON.parse(readFileSync(0, "utf8"));
  const work = () => library[call](text, options);
  const before = process.cpuUsage();
  const first = timeOnce(work);
  const { user, system } = process.cpuUsage(before);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(
    JSON.stringify({ ...(warm ? timeWarm(work) : first), megabytes, cpuMs: (user + system) / 1000 }),
  );
});
