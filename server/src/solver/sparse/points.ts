// The points of the index sets at which a large problem's conditions become rows.

import type { IndexSet } from "../../expression/node";
import { evaluateOver } from "../../wasm/evaluate";
import type { GridPlan } from "../../wasm/records";
import type { Condition, Problem } from "../problem";
import { NO_POINTS, unitDistance, type Support } from "../separation";
import type { Points } from "./functions";
import { SAME_POINT } from "../../../kernel/codes";

/** Those of each condition in turn, the equalities first. */
export function pointsOf(
  { conditions: all }: Problem,
  choose: (condition: Condition) => readonly Float64Array[],
): Points {
  const conditions: Condition[] = [];
  const at: Float64Array[] = [];
  for (const isEquality of [true, false]) {
    for (const condition of all) {
      if ((condition.equalitySide !== 0) !== isEquality) continue;
      for (const point of choose(condition)) {
        conditions.push(condition);
        at.push(point);
      }
    }
  }
  return { conditions, at };
}

const ONE_POINT = [NO_POINTS];
// In unit coordinates, and at no simple fraction, where a function so often vanishes.
const PROBES = [0.27, 0.83];

/** A few for each condition, which show how large it is. */
export function probePoints(problem: Problem): Points {
  let [lastSet, probes] = [undefined as IndexSet | undefined, ONE_POINT];
  return pointsOf(problem, ({ set, equalitySide }) => {
    if (equalitySide < 0) return [];
    if (set.axes.length === 0) return ONE_POINT;
    if (set !== lastSet)
      probes = PROBES.map((share) =>
        Float64Array.from(set.axes, ({ low, high }) => low + share * (high - low)),
      );
    lastSet = set;
    return probes;
  });
}

/** The grid problem SIP_q. An equality has its points once, with its first half. */
export function gridPoints(problem: Problem, { levels, added }: GridPlan): Points {
  const lattices = new Array<Float64Array[]>(problem.conditions.length);
  problem.blocks.forEach(({ id, set, conditions }) => {
    const lattice = latticeOf(problem, set, levels[id]);
    for (const condition of conditions) lattices[condition.id] = lattice;
  });
  return pointsOf(problem, ({ id, set, equalitySide }) => {
    if (equalitySide < 0) return [];
    const lattice = lattices[id];
    const extra = equalitySide > 0 ? [...added[id], ...added[id + 1]] : added[id];
    if (extra.length === 0) return lattice;
    const isNew = (at: Float64Array) =>
      lattice.every((point) => unitDistance(set.axes, point, at) > SAME_POINT);
    return [...lattice, ...extra.filter(isNew)];
  });
}

function latticeOf({ graph, start }: Problem, { axes, cuts }: IndexSet, q: number): Float64Array[] {
  if (axes.length === 0) return ONE_POINT;
  const counts = axes.map(({ low, high }) => (high > low ? q + 1 : 1));
  const count = counts.reduce((a, b) => a * b);
  const all = new Float64Array(count * axes.length);
  const points = Array.from({ length: count }, (_, cell) => {
    const point = all.subarray(cell * axes.length, (cell + 1) * axes.length);
    for (let k = axes.length - 1, rest = cell; k >= 0; rest = Math.floor(rest / counts[k--])) {
      const [{ low, high }, step] = [axes[k], rest % counts[k]];
      point[k] = step === q ? high : low + (step / q) * (high - low);
    }
    return point;
  });
  if (cuts.length === 0) return points;
  const values = evaluateOver(graph, cuts, axes, start, all);
  return points.filter((_, cell) => values.every((cut) => cut[cell] <= 0));
}

/** The points of a support as rows, with their multipliers. */
export function supportPoints(support: Support): { points: Points; multipliers: Float64Array } {
  const points = { conditions: support.map(({ condition }) => condition), at: support.map(({ at }) => at) };
  return { points, multipliers: Float64Array.from(support, ({ multiplier }) => multiplier) };
}

/** Per point, the multipliers of the supporting points to which it is the nearest. */
export function multipliersIn(
  { conditions, at }: Points,
  support: Support,
  conditionCount: number,
): Float64Array {
  const firsts = new Int32Array(conditionCount);
  for (let k = conditions.length - 1; k >= 0; k--) firsts[conditions[k].id] = k;
  const multipliers = new Float64Array(at.length);
  for (const { condition, at: point, multiplier } of support) {
    const id = condition.equalitySide < 0 ? condition.id - 1 : condition.id;
    let [nearest, least] = [firsts[id], Infinity];
    for (let k = nearest; conditions[k]?.id === id && least > 0; k++) {
      const distance = unitDistance(condition.set.axes, at[k], point);
      if (distance < least) [nearest, least] = [k, distance];
    }
    if (least < Infinity) multipliers[nearest] += (condition.equalitySide || 1) * multiplier;
  }
  return multipliers;
}
