import type { Model } from "../model/model";
import { resolveOptions, type Options } from "../model/options";
import { pointOf } from "../model/point";
import type { Result } from "../model/result";
import { KernelFault } from "../wasm/kernel";
import { Context } from "./context";
import type { Outcome } from "./frameworks/state";
import { isLeftToProve, needsGlobalSearch, searchGlobally, type Solve } from "./global";
import { isLinearWithIntegers, solveWithIntegers } from "./integer";
import { restsOnCoarseRule, withAccurateIntegrals, withIntegralsAt } from "./integrals";
import { withOptimality, type Attempt } from "./optimality";
import { finding, Naming } from "./outcome/naming";
import { bareResult, resultOf } from "./outcome/result";
import { stoppedVerdict, type Verdict } from "./outcome/verdict";
import { reformulate } from "./rewrite";
import { Refusal } from "./refusal";
import { Interruption, Run, type SolveHooks } from "./run";
import { isPreferred, type Separation } from "./separation";
import { withAuditedSets } from "./sets";
import type { Plan } from "./sets/plan";
import { shownValues, type Minimiser } from "./shown";
import { Multistart, type Answer } from "./strategy/multistart";

/** Seconds for all the maxima that a model shows. They come on top of its time limit, so that a stopped solve has values too. */
const TIME_FOR_VALUES = 10;

/** Seconds, after a stop, for a last search of a large model. With more conditions than this it is not begun. */
const GRACE = 0.4;
const LARGEST_ALWAYS_MEASURED = 1000;
const MOST_CONDITIONS_AT_STOP = 20_000;

export function solveModel(model: Model, options: Options, hooks: SolveHooks = {}): Result {
  const result = optimize(model, options, hooks);
  const x = model.shown.length > 0 && pointOf(result);
  result.values = x ? shownValues(withIntegralsAt(model, x), x, minimiserFor(options, hooks)) : {};
  return result;
}

/** The proof finds the peaks that the search misses. */
function minimiserFor({ certify }: Options, { isCancelled }: SolveHooks): Minimiser {
  const deadline = performance.now() + 1000 * TIME_FOR_VALUES;
  const shouldStop = () => performance.now() > deadline || Boolean(isCancelled?.());
  const optimumOf = (model: Model) => {
    const { status, objective } = optimize(model, resolveOptions({ certify }), {
      isCancelled: shouldStop,
    });
    return (status === "optimal" || status === "inaccurate" ? objective : null) ?? NaN;
  };
  return { optimumOf, shouldStop };
}

function optimize(model: Model, options: Options, hooks: SolveHooks): Result {
  const run = new Run(options, new Naming(model), hooks);
  return withAccurateIntegrals(run, (model) => optimizeOnce(model, run));
}

function optimizeOnce(model: Model, run: Run): Result {
  const contextOf = (model: Model, plan?: Plan) =>
    run.watch(() => new Context(reformulate(model, plan), run));
  const solve = (model: Model, plan?: Plan) => solveProblem(contextOf(model, plan));
  const attempt = (model: Model, first = solve(model)) => withAuditedSets(model, first, solve);
  const audited: Solve = (model, context, starts) => attempt(model, solveProblem(context, starts));
  try {
    const context = contextOf(model);
    if (isLinearWithIntegers(model, context.problem)) {
      const result = solveWithIntegers(context, solveProblem);
      return isLeftToProve(context, result) ? searchGlobally(context, audited, pointOf(result)) : result;
    }
    if (needsGlobalSearch(context)) return searchGlobally(context, audited);
    const first = audited(model, context);
    if (restsOnCoarseRule(run, first.result)) return first.result;
    return withOptimality(first, (x) => attempt({ ...model, start: model.start.map((_, i) => x[i]) }));
  } catch (error) {
    return bareResult(
      run,
      verdictOnError(run, error),
      error instanceof Interruption ? run.latest : undefined,
    );
  }
}

function solveProblem(context: Context, starts?: number): Attempt {
  const { run } = context;
  const multistart = new Multistart(context, starts);
  const attemptOf = (answer: Answer, verdict?: Verdict) => ({
    context,
    outcome: answer.outcome,
    result: resultOf(context, answer, multistart.outcomes, verdict),
  });
  try {
    const answer = multistart.solve();
    const isCutShort = answer.certificate?.verdict === "unproved" && run.interruption === "cancelled";
    return attemptOf(answer, isCutShort ? stoppedVerdict("cancelled", run.options.timeout) : undefined);
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    return attemptOf({ outcome: bestSoFar(context, multistart.best) }, verdictOnError(run, error));
  }
}

function bestSoFar(context: Context, finished: Outcome | undefined): Outcome {
  const separation = lastLook(context);
  return finished && !isPreferred(separation, finished.separation)
    ? finished
    : { end: "limit", separation, support: [] };
}

/** The best point, now that the latest has been measured too. A large model may have no time for that. */
function lastLook(context: Context): Separation {
  const { problem, run, search } = context;
  if (problem.conditions.length <= MOST_CONDITIONS_AT_STOP)
    run.windUp(problem.size > LARGEST_ALWAYS_MEASURED ? GRACE : Infinity);
  try {
    const latest = context.separate(run.latest ?? problem.start);
    return search.incumbent ?? latest;
  } catch (error) {
    if (error instanceof Interruption && search.incumbent) return search.incumbent;
    throw error;
  }
}

/** Rethrows whatever is no interruption, refusal or lack of the kernel. */
export function verdictOnError(run: Run, error: unknown): Verdict {
  if (error instanceof Interruption) return stoppedVerdict(error.status, run.options.timeout);
  if (!(error instanceof Refusal || error instanceof KernelFault)) throw error;
  const culprit = error instanceof Refusal ? error.culprit : { position: null };
  const findings = [finding(run.naming.placeOf(culprit), error.code, error.message)];
  return { status: "failed", message: error.message, findings };
}
