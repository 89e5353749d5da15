import type { IndexSet } from "../expression/node";
import { MAX_INDICES, type Model } from "../model/model";
import { PAPER_LEVELS } from "./sweep";

/** A grid of this size is solved in a second or so. */
const MOST_POINTS = 300_000;

/** Enough to show a trend. */
const FEWEST_LEVELS = 5;

const COARSE_LEVELS = [1, 2, 3, 4, 6, 8];

/** The paper's levels, as far as their grids are of a size to wait for. Several indices need coarser ones. */
export function sweepLevels(model: Model): number[] {
  const indices = mostIndices(model);
  const fits = (q: number) => (q + 1) ** indices <= MOST_POINTS;
  const levels = PAPER_LEVELS.filter(fits);
  if (levels.length >= FEWEST_LEVELS) return levels;
  return [...COARSE_LEVELS.filter(fits), ...levels].slice(-FEWEST_LEVELS);
}

/** Long arrays of indices need no grid. */
function gridded({ axes }: IndexSet): number {
  return axes.length > MAX_INDICES ? axes.filter(({ array }) => !array).length : axes.length;
}

/** The most indices that one statement runs over, with those of the widest maximum inside it. */
function mostIndices({ graph, objective, constraints }: Model): number {
  const inside = ({ node }: { node: number }) =>
    (graph.hasSupremum(node) ? graph.reach([node]) : []).reduce((most, id) => {
      const reached = graph.nodes[id];
      return reached.kind === "supremum" ? Math.max(most, gridded(reached.set)) : most;
    }, 0);
  return constraints.reduce(
    (most, { set, sides }) => Math.max(most, gridded(set) + Math.max(...sides.map(inside))),
    inside(objective),
  );
}
