import { keyOfSet } from "../../expression/node";
import type { Context } from "../context";
import type { Condition, Problem, Requirement } from "../problem";
import { assemble } from "../rewrite/assemble";
import { withImages } from "../rewrite/index-sets";
import { frozenAt } from "../rewrite/moving-shapes";
import { withSmoothCuts } from "../rewrite/smooth-cuts";
import { UNWEIGHTED } from "../rewrite/unbounded";
import type { Separation } from "../separation";
import type { Plan } from "./plan";
import { aside } from "./worst-case";

/** Searches a written requirement on its set as that stands at x, with no weight or penalty, at its images' scales. */
export function searchAt(
  { problem, run }: Context,
  given: Plan,
  written: Requirement,
  images: readonly Condition[],
  x: Float64Array,
): { frozen: Problem; separation: Separation } {
  const { graph } = problem;
  const axes = written.set.axes.map(({ id, name, low, high }) => ({ id, name, low, high }));
  const set = { axes, cuts: frozenAt(graph, written.set.cuts, x) };
  const found = images.flatMap(({ set }) =>
    set.origin?.ray ? [set.origin.ray.near, set.origin.ray.far / UNWEIGHTED] : [],
  );
  const plan = { ...given, distances: new Map([[keyOfSet(set), found]]) };
  const { size, lower, upper, modelSize } = problem;
  const requirements = [{ node: written.node, set, position: written.position, equalitySide: 0 } as const];
  const objective = graph.constant(0);
  const draft = {
    graph,
    size,
    lower,
    upper,
    start: x.subarray(0, modelSize),
    objective,
    floor: 0,
    requirements,
  };
  const frozen = assemble({
    ...withSmoothCuts(withImages({ ...draft, sign: 0 }, plan, false)),
    isConvex: false,
  });
  const separation = aside(run, frozen, run.options.tolerance, (side) => side.separateOnce(x));
  return { frozen, separation };
}
