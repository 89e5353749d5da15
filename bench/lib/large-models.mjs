import { readFileSync } from "node:fs";
import { runAlone } from "./alone.mjs";

export const LINEAR = ["broken-line", "corridor", "median-fit", "total-variation"];
export const SPARSE = [...LINEAR, "isotonic", "beads"];

/** A model of bench/large, with its size and its optimum at that size. */
export function largeModel(name) {
  const text = readFileSync(new URL(`../large/${name}.sip`, import.meta.url), "utf8");
  const [optimum, n] = [/^# optimum: (.*)$/m, /^param n = (\d+)$/m].map((line) =>
    Number(line.exec(text)?.[1]),
  );
  return { name, text, optimum, n };
}

/** From its text to its proof, in a new process. */
export function solveAlone({ name, text }, set) {
  const { value, ms, megabytes } = runAlone({ call: "solve", text, options: { set, timeout: 600 } });
  if (value.status !== "optimal" || value.certificate.verdict !== "proved")
    throw new Error(`${name} is ${value.status}: ${value.message}`);
  return { objective: value.objective, seconds: ms / 1000, megabytes };
}
