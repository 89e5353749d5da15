// Large models from a cold start, each in a process of its own: time, memory, and the time against HiGHS.
import { findSciPy, NO_SCIPY } from "./baseline/python.mjs";
import { rounded } from "./lib/figures.mjs";
import { LINEAR, SPARSE, largeModel, solveAlone } from "./lib/large-models.mjs";

const FILTERS = ["narrow-filter", "long-window"];

export function measure() {
  const scipy = findSciPy();
  return [...SPARSE, ...FILTERS].map(largeModel).flatMap((model) => {
    const { name, optimum } = model;
    const { objective, seconds, megabytes } = solveAlone(model);
    check(name, objective, optimum);
    return [
      { name: `${name}, right and proved: time`, value: seconds, unit: "s", atMost: 60 },
      { name: `${name}: peak memory`, value: megabytes, unit: "MB", atMost: 2000 },
      ...(LINEAR.includes(name) ? [againstHighs(scipy, model, seconds)] : []),
    ];
  });
}

function check(name, objective, optimum) {
  if (!(Math.abs(objective / optimum - 1) <= 1e-6))
    throw new Error(`${name} gives ${objective}, not ${optimum}.`);
}

function againstHighs(scipy, { name: model, n, optimum }, ours) {
  const name = `${model}: time against an exchange method on HiGHS`;
  if (!scipy) return { name, skipped: NO_SCIPY };
  const { objective, seconds } = scipy.run("large", { model, n });
  check(`HiGHS on ${model}`, objective, optimum);
  return { name, value: ours / seconds, unit: "×", atMost: 2, note: `HiGHS takes ${rounded(seconds)} s` };
}
