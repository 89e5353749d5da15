// The global search against IBEX-SIP, on Mitsos's test set as IBEX ships it. IBEX_SIP names a folder that holds
// bin/ibexopt-sip, and the set's .mbx files in models/. Each solve has a new process, so nothing is warm, and both are timed in CPU seconds.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { runAlone } from "./lib/alone.mjs";
import { rounded, wrongAnswers } from "./lib/figures.mjs";
import { geometricMean } from "./lib/timing.mjs";

const NAME = "Global search, speed against IBEX-SIP, geometric mean";
const [GAP, TOLERANCE, SECONDS] = [1e-6, 1e-8, 20];
/** IBEX's clock cannot tell less. */
const LEAST_MS = 5;

export function measure() {
  const home = process.env.IBEX_SIP;
  if (!home) return [{ name: NAME, skipped: "set IBEX_SIP to a build of IBEX with its SIP plugin" }];
  const files = readdirSync(join(home, "models")).filter((file) => file.endsWith(".mbx"));
  const runs = files.map((file) => compare(join(home, "bin", "ibexopt-sip"), join(home, "models", file)));
  const ratios = runs.filter(({ isRight }) => isRight).map(({ ratio }) => ratio);
  const note = `${ratios.length} models; from ${rounded(Math.min(...ratios))}× to ${rounded(Math.max(...ratios))}×`;
  const wrong = runs.filter(({ isRight }) => !isRight).map(({ name }) => name);
  return [
    { name: NAME, value: geometricMean(ratios), unit: "×", atLeast: 3, note },
    wrongAnswers("ibex", wrong),
  ];
}

function compare(program, file) {
  const name = basename(file, ".mbx");
  const report = execFileSync(program, [file, "-r", GAP, "-a", TOLERANCE, "-t", SECONDS].map(String), {
    encoding: "utf8",
  });
  const [low, high] = /best bound in: \[(.*),(.*)\]/.exec(report).slice(1).map(Number);
  const theirs = Math.max(1000 * Number(/cpu time used: (.*)s/.exec(report)[1]), LEAST_MS);

  const options = { global: true, gap: GAP, tolerance: TOLERANCE, timeout: 10 * SECONDS };
  const { value: result, cpuMs: ms } = runAlone({
    call: "solve",
    text: fromMinibex(readFileSync(file, "utf8")),
    options,
  });
  const margin = 2 * (GAP * Math.abs(high) + TOLERANCE);
  const isProved = result.status === "optimal" && result.certificate.optimality.verdict === "proved";
  const isRight = isProved && result.objective >= low - margin && result.objective <= high + margin;
  const times = [theirs, ms].map((each) => `${rounded(each).padStart(7)} ms`).join(" ");
  console.log(
    `${name.padEnd(12)} ${times}   ${isRight ? `${rounded(theirs / ms)}×` : `WRONG: ${result.message}`}`,
  );
  return { name, isRight, ratio: theirs / ms };
}

/** For this set alone, in which the names that begin with y are the indices. */
function fromMinibex(source) {
  const text = source.replace(/\/\/.*|\/\*.*\*\//g, "").replace(/\s+/g, " ");
  const [declarations, objective, constraints] = text.split(/minimize|constraints/i);
  const ranges = declarations.match(/\w+ in ?\[.*?\]/g);
  const indices = ranges.filter((range) => range.startsWith("y"));
  const lines = constraints
    .split(";")
    .slice(0, -1)
    .map((rule) => {
      const own = indices.filter((range) => rule.match(/\w+/g).includes(range.split(" ")[0]));
      return `(${rule.replace(/[<>]=/, ") $&")}${own.length > 0 ? ` for ${own.join(", ")}` : ""}`;
    });
  const variables = ranges.filter((range) => !indices.includes(range)).map((range) => `var ${range}`);
  return [...variables, `minimize ${objective.replace(";", "")}`, "subject to", ...lines].join("\n");
}
