// Large models from a cold start, each in a process of its own: time, memory, growth with the size, and the time against HiGHS.
import { readFileSync } from "node:fs";
import { findSciPy, NO_SCIPY } from "./baseline/python.mjs";
import { runAlone } from "./lib/alone.mjs";
import { rounded } from "./lib/figures.mjs";

const LINEAR = ["broken-line", "corridor", "median-fit", "total-variation"];
const SPARSE = [...LINEAR, "isotonic", "beads"];
const FILTERS = ["narrow-filter", "long-window"];

export function measure() {
  const scipy = findSciPy();
  return [...SPARSE, ...FILTERS].flatMap((name) => {
    const text = readFileSync(new URL(`large/${name}.sip`, import.meta.url), "utf8");
    const optimum = Number(/^# optimum: (.*)$/m.exec(text)[1]);
    const full = solved(name, text);
    check(name, full.value.objective, optimum);
    const figures = [
      { name: `${name}, right and proved: time`, value: full.seconds, unit: "s", atMost: 60 },
      { name: `${name}: peak memory`, value: full.megabytes, unit: "MB", atMost: 2000 },
    ];
    if (!SPARSE.includes(name)) return figures;
    const n = Number(/^param n = (\d+)$/m.exec(text)[1]);
    figures.push(...growth(name, solved(name, text, { n: n / 10 }), full));
    if (LINEAR.includes(name)) figures.push(againstHighs(scipy, name, n, optimum, full));
    return figures;
  });
}

/** The time is that of the processor, on all threads, so that other work on the machine changes it little. */
function solved(name, text, set) {
  const run = runAlone({ call: "solve", text, options: { set, timeout: 600 } });
  const { status, certificate, message } = run.value;
  if (status !== "optimal" || certificate.verdict !== "proved")
    throw new Error(`${name} is ${status}: ${message}`);
  return { ...run, seconds: run.cpuMs / 1000 };
}

function check(name, objective, optimum) {
  if (!(Math.abs(objective / optimum - 1) <= 1e-6))
    throw new Error(`${name} gives ${objective}, not ${optimum}.`);
}

function growth(name, tenth, full) {
  return [
    {
      name: `${name}: time against a tenth of the size`,
      value: full.seconds / tenth.seconds,
      unit: "×",
      atMost: 20,
    },
    {
      name: `${name}: memory against a tenth`,
      value: full.megabytes / tenth.megabytes,
      unit: "×",
      atMost: 10,
    },
  ];
}

function againstHighs(scipy, model, n, optimum, ours) {
  const name = `${model}: time against an exchange method on HiGHS`;
  if (!scipy) return { name, skipped: NO_SCIPY };
  const { objective, seconds } = scipy.run("large", { model, n });
  check(`HiGHS on ${model}`, objective, optimum);
  return {
    name,
    value: ours.seconds / seconds,
    unit: "×",
    atMost: 2,
    note: `HiGHS takes ${rounded(seconds)} s`,
  };
}
