import { BranchAndBound, boundOf, boundsOf, confine, isBounded } from "../../proof/global";
import type { Bounds, Box, Guide, Neighbourhood, Program } from "../../proof/global";
import type { Context } from "../context";
import type { Attempt } from "../optimality";
import { padded } from "../rewrite/assemble";
import type { Separation } from "../separation";
import type { Incumbent } from "./incumbent";
import { checkpoint, descend } from "./restriction";
import { Subject, hasImages } from "./subject";

/** A local solve is tried each time the number of boxes has grown by this factor, and by at least so many. */
const LOCAL_SOLVE_GROWTH = 1.5;
const LEAST_BOXES_BETWEEN = 8;
/** The bounds are reported each time it has grown by this factor. */
const REPORT_GROWTH = 1.05;
/** The search gives up after so many boxes that cannot be divided, or that leave a variable without bounds. */
const MOST_DEAD_ENDS = 100;
const MOST_ENDLESS_BOXES = 300;
/** Where variables cannot be confined, so many boxes still go into looking within this many sizes of the best point. */
const NEARBY_BOXES = 1000;
const NEARBY = 16;
const MOST_ROUNDS = 8;

/** Branch and bound, with the local solver for its upper bound and the solver's separation for its index points. */
export class GlobalSearch {
  /** Rigorously, no feasible point has a lower objective. */
  bound = -Infinity;
  /** The variables that kept the search from finishing, for lack of bounds. */
  endless: number[] = [];
  /** Whether better points kept turning up further out. */
  isRunaway = false;
  /** A point of the lowest box that could be neither ruled out nor divided. */
  undecided?: readonly number[];
  readonly subject: Subject;
  private boxes = 0;
  private nextSolve = LEAST_BOXES_BETWEEN;
  private nextReport = 0;
  private reported = Infinity;
  /** A point that seems to beat the incumbent. */
  private lead?: Separation;
  private readonly program: Program;
  private readonly guide: Guide;

  constructor(
    private readonly context: Context,
    private readonly first: Attempt,
    private readonly integers: readonly number[],
    readonly incumbent: Incumbent,
  ) {
    const { problem, run } = context;
    this.subject = new Subject(context, integers);
    this.program = this.subject.program;
    const worstPointsAt = (x: readonly number[]) => this.subject.hintsOf(problem, this.separate(x));
    this.guide = { worstPointsAt, checkpoint: () => checkpoint(run) };
    if (problem.isConvex && problem.kind !== "linear")
      this.guide.minimiserIn = (box) => this.minimiserIn(box);
  }

  /** A better point may confine variables that a worse one could not, so the search then begins again. */
  run(): void {
    const { incumbent, program, guide } = this;
    guide.checkpoint();
    if (this.integers.length > 0) incumbent.tryFrom(this.first.outcome.separation.x, boundsOf(program));
    this.report();
    for (let round = 0; round < MOST_ROUNDS && !this.isUnbounded; round++) {
      const { cutoff } = incumbent;
      const near = this.neighbourhood();
      const bounds = boundsOf(program);
      bounds.upper.push(Math.min(bounds.upper.pop()!, cutoff));
      confine(program, bounds, guide, near);
      const nearby = within(bounds, near, program);
      this.searchAll(new BranchAndBound(program, bounds, guide, near.hints));
      if (this.endless.length === 0) return;
      const search = new BranchAndBound(program, nearby, guide, near.hints);
      while (this.goesOn(search) && (search.boxes < NEARBY_BOXES || this.integers.length > 0))
        this.step(search);
      if (incumbent.cutoff === cutoff) return;
    }
    this.isRunaway = true;
  }

  report(): void {
    const { problem, run } = this.context;
    const { objective } = this.incumbent;
    run.recordBound(this.boxes, problem.sign * objective, problem.sign * Math.min(this.bound, objective));
    this.reported = objective;
    this.nextReport = Math.max(REPORT_GROWTH * this.boxes, this.boxes + 1);
  }

  private get isUnbounded(): boolean {
    return this.incumbent.best?.result.status === "unbounded";
  }

  private goesOn(search: BranchAndBound): boolean {
    search.lowerCutoff(this.incumbent.cutoff);
    return !search.isDone && search.deadEnds.length < MOST_DEAD_ENDS && !this.isUnbounded;
  }

  private searchAll(search: BranchAndBound): void {
    const endless: Box[] = [];
    while (this.goesOn(search) && endless.length < MOST_ENDLESS_BOXES) {
      const box = this.step(search);
      if (box && this.endlessIn(box).length > 0) endless.push(box);
      this.bound = Math.max(this.bound, search.bound);
    }
    this.bound = Math.max(this.bound, search.bound);
    this.undecided = search.deadEnds.toSorted((a, b) => boundOf(a) - boundOf(b)).at(0)?.point;
    const open = search.isDone ? search.deadEnds : [...search.deadEnds, ...endless.slice(-1)];
    this.endless = [...new Set(open.flatMap((box) => this.endlessIn(box)))];
  }

  /** Until there is an incumbent, nothing bounds a variable that stands for the objective, and nothing needs to. */
  private endlessIn(box: Box): number[] {
    const { modelSize, curved, f } = this.context.problem;
    const isExcused = (i: number) =>
      !this.incumbent.best && !curved[i] && !this.program.isInteger[i] && f.variables.includes(i);
    return [...box.lower.keys()].filter((i) => i < modelSize && !isBounded(box, i) && !isExcused(i));
  }

  private step(search: BranchAndBound): Box | undefined {
    const { incumbent } = this;
    this.guide.checkpoint();
    if (this.boxes >= this.nextReport || incumbent.objective !== this.reported) this.report();
    const box = search.step();
    this.boxes++;
    if (box) this.lookIn(box, search.deadEnds.at(-1) === box);
    if (this.lead && incumbent.isBeatenBy(this.lead))
      incumbent.settle(this.lead, box ?? boundsOf(this.program));
    this.lead = undefined;
    return box;
  }

  /** For a better point, near that at which the box's relaxation is least. */
  private lookIn(box: Box, isLastChance: boolean): void {
    const { incumbent, integers, boxes } = this;
    const { problem } = this.context;
    if (integers.length > 0)
      this.separate(box.point.map((value, i) => (this.program.isInteger[i] ? Math.round(value) : value)));
    if ((integers.length === problem.modelSize && !hasImages(problem)) || this.lead) return;
    if (boxes < this.nextSolve && !isLastChance) return;
    this.nextSolve = Math.max(LOCAL_SOLVE_GROWTH * boxes, boxes + LEAST_BOXES_BETWEEN);
    incumbent.tryFrom(box.point, box);
  }

  private minimiserIn(box: Box): number[] {
    const { x, objective } = descend(this.context, box.point, box);
    return [...padded(x, box.point.length - 1, 0), objective];
  }

  private separate(point: readonly number[]): Separation {
    const { context, incumbent, lead } = this;
    const separation = context.separateOnce(
      padded(point.slice(0, this.program.lower.length - 1), context.problem.size, 0),
    );
    if (incumbent.isBeatenBy(separation) && !(lead && lead.objective <= separation.objective))
      this.lead = separation;
    return separation;
  }

  private neighbourhood(): Neighbourhood {
    const { context, outcome } = this.incumbent.best ?? this.first;
    const x = padded(outcome.separation.x, this.program.lower.length - 1, 0);
    const sizes = x.map((value, i) => Math.max(Math.abs(value), context.problem.typical[i]) || 1);
    return { x, sizes, hints: this.subject.hintsOf(context.problem, outcome.separation) };
  }
}

/** A copy of the bounds, with ends near the point where there were none. */
function within({ lower, upper }: Bounds, { x, sizes }: Neighbourhood, { isInteger }: Program): Bounds {
  const end = (own: number, i: number, side: number) => {
    if (Number.isFinite(own) || i >= x.length) return own;
    const from = Math.min(Math.max(x[i], lower[i]), upper[i]);
    return isInteger[i]
      ? Math.round(from + side * NEARBY * Math.max(sizes[i], 1))
      : from + side * NEARBY * sizes[i];
  };
  return { lower: lower.map((own, i) => end(own, i, -1)), upper: upper.map((own, i) => end(own, i, 1)) };
}
