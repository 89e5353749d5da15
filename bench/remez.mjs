// A general solver against the specialist, on the one problem that the specialist is for.
import { readFileSync } from "node:fs";
import { solve } from "sip-studio";
import { findSciPy, NO_SCIPY } from "./baseline/python.mjs";
import { rounded } from "./lib/figures.mjs";
import { timeWarm } from "./lib/timing.mjs";

/** The bands' edges are multiples of π. */
const FILTERS = [
  { file: "../test/problems/collection/fir-201.sip", taps: 201, passEdge: 0.2, stopEdge: 0.23 },
  { file: "large/narrow-filter.sip", taps: 1025, passEdge: 1 / 64, stopEdge: 2 / 64 },
];

/** remez works on a grid, which costs it up to a fifth. More would mean that it solved another problem. */
const MOST_EXCESS = 0.5;

export function measure() {
  const scipy = findSciPy();
  return FILTERS.map(({ file, ...filter }) => {
    const name = `A filter of ${filter.taps} taps without proof, time against scipy.signal.remez`;
    if (!scipy) return { name, skipped: NO_SCIPY };
    const text = readFileSync(new URL(file, import.meta.url), "utf8");
    const optimum = Number(/^# optimum: (.*)$/m.exec(text)[1]);
    const ours = timeWarm(() => solve(text, { certify: false }));
    if (ours.value.status !== "optimal" || !(Math.abs(ours.value.objective / optimum - 1) <= 1e-6))
      throw new Error(`${file} is ${ours.value.status} at ${ours.value.objective}`);

    const theirs = scipy.run("remez", filter);
    const excess = theirs.ripple / optimum - 1;
    if (!(excess >= 0 && excess <= MOST_EXCESS)) throw new Error(`remez has a ripple of ${theirs.ripple}`);
    const note = `${rounded(ours.ms)} ms against ${rounded(theirs.ms)} ms; remez is ${rounded(100 * excess)}% above the optimum`;
    return { name, value: ours.ms / theirs.ms, unit: "×", atMost: 10, note };
  });
}
