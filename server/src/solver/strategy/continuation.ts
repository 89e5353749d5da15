import { Context } from "../context";
import type { Outcome } from "../frameworks/state";
import { roughSpotsOf } from "../problem/rough-spots";
import { softened } from "../problem/softening";
import { isPreferred, supportIn, type Support } from "../standing";
import { clamp } from "../vectors";
import { Landing } from "./landing";
import { displaced, sizesAt } from "./points";
import { Random } from "./random";
import { isLower, SAME_OBJECTIVE } from "./ranking";

const NOTE = "with kinks and the edges of domains rounded off";
// The widths of the rounding are shares of each argument's size: 1 over this number to these powers.
const NARROWING = 10;
const WIDEST = 1;
const NARROWEST = 14;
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
export function continueBySoftening(
  context: Context,
  stuck: Outcome,
  solve: (soft: Context, start: Float64Array, held: Support) => Outcome,
): Outcome {
  const { problem, run, search } = context;
  const spots = roughSpotsOf(problem, probesAround(context, stuck.survey.x), () => run.checkpoint());
  if (spots.size === 0) return stuck;
  const path: Outcome[] = [];
  let best = stuck;
  let accepted: Outcome | undefined;
  for (let power = WIDEST, failures = 0; power <= NARROWEST && failures <= MOST_FAILURES; power++) {
    if (problem.graph.nodes.length > MOST_NODES) break;
    const soft = new Context(softened(problem, spots, NARROWING ** -power), run);
    soft.search.adoptHints(search);
    const start = predicted(context, path) ?? stuck.survey.x;
    const found = run.withNote(NOTE, () =>
      solve(soft, start, supportIn(soft.problem, path.at(-1)?.support ?? [])),
    );
    if (found.end !== "optimal") failures++;
    if (found.end === "optimal" || (found.end === "stalled" && found.survey.isFeasible)) path.push(found);
    else continue;

    const landing = new Landing(context, soft, found);
    const { outcome } = landing;
    if (isPreferred(outcome.survey, best.survey)) best = { ...outcome, end: "stalled" };
    if (found.end !== "optimal" || power < WIDEST_TRUSTED || !outcome.survey.isFeasible) continue;
    const discrepancy = landing.discrepancy();
    if (!(discrepancy <= SAME_OBJECTIVE) || landing.fallsInward() || isSaddle(soft, found)) continue;
    // The search may have missed a sliver on which the stuck point is undefined; the edges' conditions show it.
    if (isLower(stuck, outcome) && soft.glance(stuck.survey.x).isFeasible) break;
    accepted = outcome;
    if (discrepancy <= 1 && outcome.survey.shortfallRatio <= 1) break;
  }
  return accepted ?? best;
}

/** The rounding makes even a peak stationary. */
function isSaddle({ problem, numerics }: Context, { survey, support }: Outcome): boolean {
  return (
    !problem.isConvex &&
    numerics.curvatureAt(survey.x, sizesAt(problem, survey.x), support, survey).kind === "negative"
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
  const [older, last] = path.slice(-2).map(({ survey }) => survey.x);
  if (!last) return older;
  return last.map((value, i) =>
    clamp(value + (value - older[i]) / NARROWING, problem.lower[i], problem.upper[i]),
  );
}
