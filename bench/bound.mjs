// How many convex models get their optimum proved, and what the two proofs together add to a solve.
import { solve } from "sip-studio";
import { solvableProblems } from "./lib/collection.mjs";
import { rounded, wrongAnswers } from "./lib/figures.mjs";
import { faultOfResult } from "./lib/judge.mjs";
import { median, timeInTurns } from "./lib/timing.mjs";

export function measure() {
  const convex = solvableProblems().filter(
    ({ text }) => solve(text, { certify: false }).optimality === "global",
  );
  const costs = convex.map(costOfProofs);
  const known = costs.filter(({ ratio }) => ratio).sort((a, b) => b.ratio - a.ratio);
  const open = costs.filter(({ isProved }) => !isProved).map(({ name }) => name);
  return [
    {
      name: "Convex models whose optimum is proved",
      value: 100 * (1 - open.length / costs.length),
      unit: "%",
      atLeast: 90,
      note: `of ${costs.length}; not ${open.join(", ") || "none"}`,
    },
    {
      name: "A convex solve with both proofs against one with neither, median",
      value: median(known.map(({ ratio }) => ratio)),
      unit: "×",
      atMost: 2,
      note: `at worst ${rounded(known[0].ratio)}×, on ${known[0].name}`,
    },
    wrongAnswers(
      "bound",
      costs.filter(({ fault }) => fault).map(({ name }) => name),
    ),
  ];
}

function costOfProofs(problem) {
  const { name, text } = problem;
  const [bare, proved] = timeInTurns([false, true].map((certify) => () => solve(text, { certify })));
  const fault = faultOfResult(problem, proved.value);
  const { verdict } = proved.value.certificate.optimality;
  // Where only the proof finds a narrow peak, the solve without it is not a solve to compare with.
  const ratio = fault || faultOfResult(problem, bare.value) ? undefined : proved.ms / bare.ms;
  const times = [bare, proved].map(({ ms }) => `${rounded(ms).padStart(6)} ms`).join(" ");
  console.log(`${name.padEnd(22)} ${times}   ${fault ? `WRONG: ${fault}` : verdict}`);
  return { name, ratio, fault, isProved: verdict === "proved" };
}
