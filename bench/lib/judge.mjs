// Judges a point, ours or SciPy's alike, by sampling and climbing. It can miss a violation, but not invent one.
import { isMinimax } from "./smooth-form.mjs";
import { importSource } from "./source.mjs";

const { evaluateOver } = await importSource("server/src/wasm/evaluate.ts");

const SAMPLES = 50_001;
const MOST_CLIMBERS = 300;
const CLIMBING_ROUNDS = 40;

/** The default tolerance, and a tenth more for the judge's own rounding. */
const ALLOWED_VIOLATION = 1.1e-8;
const RELATIVE_GAP = 1e-6;
/** A minimax error may itself be tiny, so there the absolute part of the gap is no more than rounding. */
const ABSOLUTE_GAP = { minimax: 1e-12, other: 1e-8 };
/** A point that beats an exact optimum by this many gaps violates a constraint where no sample fell. */
const TOO_GOOD = 100;

/** What is wrong with a result of the library, or undefined. */
export function faultOfResult(problem, result) {
  if (result.status !== "optimal") return `status ${result.status}`;
  const x = problem.form.variables.flatMap(({ name }) => [result.variables[name]].flat(Infinity));
  return faultAt(problem, x);
}

/** What keeps x from being the problem's solution, or undefined. */
export function faultAt({ form, optimum, isExact }, x) {
  const violation = violationAt(form, x);
  if (!(violation <= ALLOWED_VIOLATION)) return `violation ${violation.toExponential(1)}`;
  const objective = form.sign * Math.max(...form.objective.map((piece) => largest(form.graph, piece, x)));
  const absoluteGap = ABSOLUTE_GAP[isMinimax(form) && optimum !== 0 ? "minimax" : "other"];
  const gaps = (form.sign * (objective - optimum)) / (RELATIVE_GAP * Math.abs(optimum) + absoluteGap);
  const isRight = gaps <= 1 && !(isExact && gaps < -TOO_GOOD);
  return isRight ? undefined : `objective ${objective.toPrecision(10)}, not ${optimum}`;
}

function violationAt({ graph, inequalities, equalities, lower, upper }, x) {
  return Math.max(
    ...x.map((value, i) => Math.max(lower[i] - value, value - upper[i])),
    ...evaluateOver(graph, equalities, [], x, new Float64Array()).map(([value]) => Math.abs(value)),
    ...inequalities.map((piece) => largest(graph, piece, x)),
  );
}

function largest(graph, { node, axes, cuts }, x) {
  const valuesAt = (points) => {
    const [values, ...excesses] = evaluateOver(
      graph,
      [node, ...cuts],
      axes,
      x,
      Float64Array.from(points.flat()),
    );
    return values.map((value, i) => (excesses.every((excess) => excess[i] <= 0) ? value : -Infinity));
  };
  if (axes.length === 0) return valuesAt([])[0];
  const steps = Math.floor(SAMPLES ** (1 / axes.length)) - 1;
  const points = gridOf(axes, steps);
  const values = valuesAt(points);
  if (values.some(Number.isNaN)) return NaN;
  const isPeak = (i) => values[i] > -Infinity && !(values[i - 1] > values[i] || values[i + 1] > values[i]);
  const peaks = [...points.keys()].filter(isPeak).sort((i, j) => values[j] - values[i]);
  const climbers = peaks
    .slice(0, MOST_CLIMBERS)
    .map((i) => ({ at: points[i], value: values[i], step: 1 / steps }));
  for (let round = 0; round < CLIMBING_ROUNDS; round++) climb(climbers, axes, valuesAt);
  return Math.max(...climbers.map(({ value }) => value));
}

function gridOf(axes, steps) {
  const ticks = ({ low, high }) =>
    Array.from({ length: steps + 1 }, (_, i) => Math.min(high, low + ((high - low) * i) / steps));
  return axes.reduce(
    (points, axis) => points.flatMap((point) => ticks(axis).map((t) => [...point, t])),
    [[]],
  );
}

/** One round of compass search: each climber moves to its best neighbour, or else halves its step. */
function climb(climbers, axes, valuesAt) {
  const neighboursOf = ({ at, step }) =>
    axes.flatMap(({ low, high }, k) =>
      [-step, step].map((move) => at.with(k, Math.min(high, Math.max(low, at[k] + move * (high - low))))),
    );
  const trials = climbers.flatMap(neighboursOf);
  const values = valuesAt(trials);
  const each = 2 * axes.length;
  climbers.forEach((climber, c) => {
    const own = values.subarray(c * each, (c + 1) * each);
    const value = Math.max(...own);
    if (value > climber.value) Object.assign(climber, { value, at: trials[c * each + own.indexOf(value)] });
    else climber.step /= 2;
  });
}
