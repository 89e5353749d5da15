import { Shape } from "../../../kernel/codes";
import type { Axis, NodeId } from "../../expression/node";
import { evaluateOver } from "../../wasm/evaluate";
import type { Context } from "../context";
import { onMovingKinks } from "../frameworks/optimality";
import type { Outcome } from "../frameworks/state";
import type { Problem } from "../problem";
import { isPiecewise, switchesOf } from "../switching";
import { NO_POINTS, isDefined } from "../separation";
import { clamp } from "../vectors";
import { displaced, sizesAt } from "./points";
import type { Random } from "./random";
import { SAME_OBJECTIVE } from "./ranking";

/** A start from which a better end may be reached, and the note for its rows. */
export interface Restart {
  readonly x: Float64Array;
  readonly note: string;
  /** Whether it is so near the old end that any way down from it shows that end to be no minimum. */
  readonly isClose: boolean;
  /** Whether the sizes at the given start say nothing about it. */
  readonly isAfresh?: boolean;
}

/** The steps to try along a direction of negative curvature, in units of the variables' sizes. */
export const SADDLE_KICKS = [0.3, -0.03, 0.001];
// In the same units. At a kink the way down may lie on either side, and close by.
const FLAT_KICKS = [0.1, 0.5];
const KINK_KICKS = [0.01, -0.01];
const TIE = 1e-6;
const CLOSE = 0.03;
const RESTART_KICKS = [0.1, 1, 1, 3, 3, 10];

/** For a nonconvex problem: where else to start, unless the outcome is a strict local minimum or final anyway. */
export function restartsFrom(
  context: Context,
  outcome: Outcome,
  start: Float64Array,
  random: Random,
): Restart[] {
  const { problem, numerics, search } = context;
  const { end, separation } = outcome;
  if (end === "unbounded" || end === "grid limit" || search.isIndexAtFault(separation)) return [];
  if (end !== "optimal") {
    const kicked = RESTART_KICKS.map((kick, k) => {
      const centre = k % 2 === 0 && isDefined(separation) ? separation.x : start;
      return {
        x: displaced(problem, centre, kick, () => random.normal()),
        note: "restarted from another point",
        isClose: false,
      };
    });
    return [...kicked, ...fromOrigin(problem, start)];
  }
  // No auxiliary problem wants more than a shortfall of 0.
  if (problem.sign === 0 && separation.objective <= SAME_OBJECTIVE * separation.objectiveAim) return [];

  const beside = (kicks: number[], direction: (i: number) => number) =>
    kicks.map((kick) => ({
      x: displaced(problem, separation.x, kick, direction),
      note: "restarted beside a point that may be a saddle",
      isClose: Math.abs(kick) <= CLOSE,
    }));
  const { shape, direction: down } = numerics.curvatureAt(
    separation,
    sizesAt(problem, separation.x),
    outcome.support,
  );
  if (shape === Shape.Negative) return beside(SADDLE_KICKS, (i) => down[i] + 0.01 * random.normal());
  const restarts =
    shape === Shape.Singular
      ? [...beside(FLAT_KICKS, () => random.normal()), ...fromOrigin(problem, start)]
      : [];
  if (!isPiecewise(problem.f) && !problem.blocks.some(({ tape }) => isPiecewise(tape))) return restarts;
  const direction = separation.x.map(() => random.normal());
  const [ahead, behind] = [TIE, -TIE].map((length) =>
    displaced(problem, separation.x, length, (i) => direction[i]),
  );
  if (!hasKinkBetween(context, outcome, ahead, behind)) return restarts;
  // Derivatives see only one of the pieces that meet at a kink.
  return [...beside(KINK_KICKS, (i) => direction[i]), ...restarts];
}

/** A start in the wrong units can lie on a plateau, as k = 1 does for exp(−k·t) with t in years. 0 is the same in all units. */
function fromOrigin({ lower, upper, modelSize }: Problem, start: Float64Array): Restart[] {
  const x = start.map((value, i) => (i < modelSize ? clamp(0, lower[i], upper[i]) : value));
  const isNew = x.some((value, i) => value !== start[i]);
  return isNew
    ? [
        {
          x,
          note: "restarted from 0, because the start may be in other units",
          isClose: false,
          isAfresh: true,
        },
      ]
    : [];
}

/** Whether the objective or a supporting point changes pieces between two points. Phase 2 has seen to those on kinks. */
function hasKinkBetween(
  context: Context,
  { separation, support }: Outcome,
  a: Float64Array,
  b: Float64Array,
): boolean {
  const { graph, objective } = context.problem;
  const changesPieces = (root: NodeId, axes: readonly Axis[], at: Float64Array) => {
    const nodes = graph.reach([root], (id) => graph.degree(id) <= 2);
    const switches = nodes.flatMap((id) => (graph.degree(id) > 2 ? switchesOf(graph, id) : []));
    if (switches.length === 0) return false;
    const [before, after] = [a, b].map((x) => evaluateOver(graph, switches, axes, x, at));
    return before.some(([value], k) => Math.sign(value) !== Math.sign(after[k][0]));
  };
  return (
    changesPieces(objective, [], NO_POINTS) ||
    onMovingKinks(separation, support).some(
      ({ condition, at, peak }) =>
        !peak?.carriers.length && changesPieces(condition.node, condition.set.axes, at),
    )
  );
}
