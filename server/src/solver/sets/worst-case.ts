// The maximum over arrays of indices at a fixed x, as the least value of the counterpart over its multipliers.

import { zeros } from "../../expression/buffers";
import { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import { resolveOptions } from "../../model/options";
import type { WorstCase } from "../../proof/sets/arrays";
import { ArraySet } from "../../proof/sets/counterpart";
import { peeled } from "../../proof/sets/monotone";
import { setAt } from "../../proof/sets/moving";
import { copied } from "../../proof/sets/substitution";
import { separableBound } from "../../proof/sets/tangents";
import { Context } from "../context";
import type { Problem, Requirement } from "../problem";
import { assemble } from "../rewrite/assemble";
import { counterpartOf } from "../rewrite/counterparts";
import { withEpigraphs } from "../rewrite/epigraphs";
import { Interruption, Run } from "../run";
import { NO_POINTS } from "../separation";
import { solveLocally } from "../strategy/local-solve";
import { Random } from "../strategy/random";
import { requirementOf, valuesAt } from "./image";
import { WrittenPoints } from "./points";
import { Unknowns } from "./unknowns";

/** Runs a task on a problem of its own, which leaves no rows but stops with the run. */
export function aside<T>(run: Run, problem: Problem, tolerance: number, task: (context: Context) => T): T {
  const options = resolveOptions({ tolerance, timeout: run.options.timeout });
  try {
    return task(
      new Context(
        problem,
        new Run(options, run.naming, { isCancelled: () => run.interruption !== undefined }),
      ),
    );
  } catch (error) {
    throw error instanceof Interruption ? new Interruption(run.interruption ?? error.status) : error;
  }
}

export function multipliersAt(
  graph: Graph,
  nodes: readonly (NodeId | undefined)[],
  x: Float64Array,
): WorstCase["multipliers"] {
  return nodes.map((node) => (node === undefined ? undefined : valuesAt(graph, [node], x)[0]));
}

/** Terms that couple the indices are replaced by their tangents at `peak`. Undefined where the set is empty. */
export function worstCaseAt(
  { problem, run }: Context,
  requirement: Requirement,
  x: Float64Array,
  peak: ArrayLike<number> = [],
): WorstCase | undefined {
  const fixed = setAt(problem.graph, requirement.set, x);
  if (!fixed) return undefined;
  const graph = new Graph();
  const [body, ...writtenCuts] = copied(
    problem.graph,
    graph,
    [requirement.node, ...fixed.cuts],
    (kind, id) => (kind === "index" ? graph.index(id) : graph.constant(x[id])),
  );
  // The first variable is a dummy, so that there is one.
  const unknowns = new Unknowns(graph, [0], [0]);
  const axes = fixed.axes.map((axis) => ({ ...axis, ends: undefined }));
  const set = new ArraySet(unknowns, { axes, cuts: writtenCuts });
  set.cuts = set.cuts.map((cut) => ({
    ...cut,
    node: separableBound(set, cut.node, 1, peak) ?? graph.constant(0),
  }));
  const { inner } = peeled(set, body);
  const node = peak.length > 0 ? (separableBound(set, inner, -1, peak) ?? inner) : inner;
  const written = { node, set: { axes, cuts: [] }, position: null, equalitySide: 0 } as const;
  const image = counterpartOf(unknowns, set, written, {
    x: zeros(1),
    start: zeros(1),
    isConcave: true,
    mayLeaveBox: false,
  });
  if (!image) return undefined;

  const { lower, upper, definitions } = unknowns;
  const multipliers = image.origin.counterpart?.multipliers ?? [];
  const start = lower.slice(0, definitions.at(0)?.epigraph ?? lower.length).map((low) => Number(low > 0));
  const draft = {
    graph,
    size: lower.length,
    lower,
    upper,
    start,
    sign: 1,
    floor: -Infinity,
    isConvex: true,
  } as const;
  const dual = assemble(withEpigraphs({ ...draft, objective: image.node, requirements: definitions }));
  const { end, separation, support } = aside(run, dual, run.options.tolerance / 100, (context) =>
    solveLocally(context, dual.start, new Random(1)),
  );
  if (end === "unbounded") return undefined;
  const condition = { ...requirementOf(image), id: -1, tape: dual.f, output: 0, isLinear: false };
  return {
    point: new WrittenPoints(dual, separation, support).of({ condition, at: NO_POINTS }).at,
    multipliers: multipliersAt(graph, multipliers, separation.x),
  };
}
