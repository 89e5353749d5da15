// Minimax polynomials with a proved error, against Sollya's remez and then supnorm. Neither side's start-up is timed.
import { spawnSync } from "node:child_process";
import { solve } from "sip-studio";
import { rounded } from "./lib/figures.mjs";
import { timeWarm } from "./lib/timing.mjs";

/** Each function is written alike in both languages. */
const FITS = [
  { f: "exp(x)", degree: 5, low: 0, high: 1 },
  { f: "atan(x)", degree: 10, low: 0, high: 2 },
  { f: "log(1 + x)", degree: 8, low: 0, high: 1 },
];

/** The relative accuracy that Sollya is asked for, and within which the two must agree. */
const ACCURACY = 1e-6;

export function measure() {
  return FITS.map((fit) => {
    const name = `${fit.f} by degree ${fit.degree}, proved, time against Sollya`;
    const theirs = runSollya(fit);
    if (!theirs) return { name, skipped: "sollya was not found; run apt-get install sollya" };
    const ours = timeWarm(() => solve(modelOf(fit)));
    const { verdict, objectiveBound } = ours.value.certificate;
    if (verdict !== "proved" || !(Math.abs(objectiveBound / theirs.error - 1) <= 3 * ACCURACY))
      throw new Error(`${fit.f} is ${verdict} at ${objectiveBound}, and Sollya has ${theirs.error}.`);
    const note = `${rounded(ours.ms)} ms against ${rounded(theirs.ms)} ms`;
    return { name, value: ours.ms / theirs.ms, unit: "×", atMost: 1, note };
  });
}

function modelOf({ f, degree, low, high }) {
  return `var c[0..${degree}]
let p(x) = sum(c[k] * chebyshev(k, (2*x - ${low + high}) / ${high - low}) for k in 0..${degree})
minimize max(abs(p(x) - ${f}) for x in [${low}, ${high}])`;
}

function runSollya({ f, degree, low, high }) {
  const range = `[${low}; ${high}]`;
  const input = `verbosity = 0!;
seconds = time({ p = remez(${f}, ${degree}, ${range}, 1, ${ACCURACY}); e = supnorm(p, ${f}, ${range}, absolute, ${ACCURACY}); });
print(D(seconds), D(sup(e)));`;
  const { error, stdout } = spawnSync("sollya", [], { input, encoding: "utf8" });
  if (error) return undefined;
  const [seconds, bound] = stdout.trim().split("\n").at(-1).split(" ").map(Number);
  return { ms: 1000 * seconds, error: bound };
}
