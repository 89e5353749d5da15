import { Shape } from "../../../kernel/codes";
import { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { roughSpotsOf } from "../rewrite/rough-spots";
import { smoothed } from "../rewrite/smoothing";
import { isPreferred, supportIn } from "../separation";
import { clamp } from "../vectors";
import { rerun } from "./attempt";
import { Projection } from "./projection";
import { displaced, sizesAt } from "./points";
import { Random } from "./random";
import { SAME_OBJECTIVE, isLower } from "./ranking";

const NOTE = "with kinks and the edges of domains rounded off";
// The widths of the rounding are shares of each argument's size: 1 over this number to these powers.
const NARROWING = 10;
const WIDEST = 1;
const NARROWEST = 17;
// A wider rounding may hide a minimum beside the kink.
const WIDEST_TRUSTED = 8;
const MOST_FAILURES = 1;
// Each width adds a copy of the problem to the graph.
const MOST_NODES = 2e6;
// In units of the variables' sizes.
const PROBE_STEPS = [30, -30, 1, -1, 0.3, -0.3, 0.001, -0.001];

/**
 * For a solve that is stuck, perhaps on a kink or on the edge of a domain, where no gradient shows a minimum: solves
 * the problem with those rounded off, more and more narrowly, until the rounding no longer matters at the solution.
 */
export function smoothIfStuck(context: Context, stuck: Outcome): Outcome {
  const { problem, run, search } = context;
  const { end } = stuck;
  const isStuck =
    end === "undefined"
      ? !search.isIndexAtFault(stuck.separation)
      : ["stalled", "limit", "inconsistent"].includes(end);
  // Algorithm A stops short for many reasons, and has no use for the curvature that smoothing brings.
  if (!isStuck || run.options.inner !== "sqp") return stuck;
  const spots = roughSpotsOf(problem, probesAround(context, stuck.separation.x), () => run.checkpoint());
  if (spots.size === 0) return stuck;
  const path: Outcome[] = [];
  let best = stuck;
  let accepted: Outcome | undefined;
  for (let power = WIDEST, failures = 0; power <= NARROWEST && failures <= MOST_FAILURES; power++) {
    if (problem.graph.nodes.length > MOST_NODES) break;
    const smooth = new Context(smoothed(problem, spots, NARROWING ** -power), run);
    smooth.search.adoptHints(search);
    const start = predicted(context, path) ?? stuck.separation.x;
    const found = rerun(smooth, NOTE, start, supportIn(smooth.problem, path.at(-1)?.support ?? []));
    if (found.end !== "optimal") failures++;
    if (found.end === "optimal" || (found.end === "stalled" && found.separation.isFeasible)) path.push(found);
    else continue;

    if (!Projection.isAffordable(context, smooth, found)) break;
    const projection = new Projection(context, smooth, found);
    const { outcome } = projection;
    if (isPreferred(outcome.separation, best.separation)) best = { ...outcome, end: "stalled" };
    if (found.end !== "optimal" || power < WIDEST_TRUSTED || !outcome.separation.isFeasible) continue;
    const discrepancy = projection.discrepancy();
    if (!(discrepancy <= SAME_OBJECTIVE) || projection.fallsInward() || isSaddle(smooth, found)) continue;
    // The search may have missed a sliver on which the stuck point is undefined; the edges' conditions show it.
    if (isLower(stuck, outcome) && smooth.separateOnce(stuck.separation.x).isFeasible) break;
    accepted = outcome;
    if (discrepancy <= 1 && outcome.separation.shortfallRatio <= 1) break;
  }
  return accepted ?? best;
}

/** The rounding makes even a peak stationary. */
function isSaddle({ problem, numerics }: Context, { separation, support }: Outcome): boolean {
  return (
    !problem.isConvex &&
    numerics.curvatureAt(separation, sizesAt(problem, separation.x), support).shape === Shape.Negative
  );
}

function probesAround({ problem, run }: Context, x: Float64Array): Float64Array[] {
  const random = new Random(run.options.seed);
  const directions = [x.map(() => random.normal()), x.map(() => random.normal())];
  return directions.flatMap((direction) =>
    PROBE_STEPS.map((step) => displaced(problem, x, step, (i) => direction[i])),
  );
}

/** The solutions approach their limit in proportion to the width. */
function predicted({ problem }: Context, path: Outcome[]): Float64Array | undefined {
  const [older, last] = path.slice(-2).map(({ separation }) => separation.x);
  if (!last) return older;
  return last.map((value, i) =>
    clamp(value + (value - older[i]) / NARROWING, problem.lower[i], problem.upper[i]),
  );
}
