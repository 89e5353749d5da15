import { evaluateTape } from "../../wasm/evaluate";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { compileTape, type Tape } from "../../expression/tape";
import type { Mark } from "./chart";
import type { Landmark, Scene } from "./scene";
import { extentOf, isDrawable, isNoise } from "./thin";

/** What a sample costs beyond its evaluation, in nodes. It keeps a report's size in step with its work. */
const OVERHEAD = 250;

/** How far from a slice, as a share of an axis, a point still counts as lying in it. */
const IN_SLICE = 1e-6;

/** A landmark with a coordinate for each of the scene's axes. */
export interface Located extends Omit<Landmark, "at"> {
  at: number[];
}

export interface Samples {
  traces: Float64Array[];
  slack?: Float64Array;
  /** Positive at the points that `where` leaves out; absent where there is no `where`. */
  outside?: Float64Array;
}

/** Evaluates a scene, and knows what that costs. */
export class Probe {
  /** The positions of the axes that are more than a point. */
  readonly free: number[];
  readonly axes: readonly Axis[];
  private readonly tape: Tape;

  constructor(
    private readonly graph: Graph,
    readonly scene: Scene,
  ) {
    const { axes, cuts } = scene.set;
    this.axes = axes;
    this.free = [...axes.keys()].filter((i) => axes[i].high > axes[i].low);
    const roots = scene.traces.map(({ node }) => node);
    if (scene.slack !== undefined) roots.push(scene.slack);
    if (cuts.length > 0) roots.push(cuts.reduce((worst, cut) => graph.binary("max", worst, cut)));
    this.tape = compileTape(graph, roots, axes);
  }

  /** How many samples `work` evaluations of a node pay for. */
  affordable(work: number): number {
    return Math.floor(work / (this.tape.instructions.length + OVERHEAD));
  }

  varies(node: NodeId): boolean {
    return this.graph.hasIndex(node);
  }

  /** `points` holds one point after another. */
  sample(x: ArrayLike<number>, points: Float64Array): Samples {
    const values = evaluateTape(this.tape, x, points);
    const traces = values.splice(0, this.scene.traces.length);
    const slack = this.scene.slack === undefined ? undefined : values.shift();
    if (slack) calm(slack, traces[0]);
    return { traces, slack, outside: values.shift()?.map((cut) => (Number.isNaN(cut) ? 1 : cut)) };
  }

  /** `count` copies of a point, for the caller to move along some axes. */
  repeat(point: readonly number[], count: number): Float64Array {
    const points = new Float64Array(count * point.length);
    for (let i = 0; i < points.length; i++) points[i] = point[i % point.length];
    return points;
  }

  /** The landmarks that name a point of the scene's box. */
  locate(landmarks: readonly Landmark[]): Located[] {
    const located = landmarks.map((mark) => ({ ...mark, at: this.axes.map(({ name }) => mark.at[name]) }));
    return located.filter(({ at }) => this.axes.every(({ low, high }, i) => at[i] >= low && at[i] <= high));
  }

  /** Those that differ from `through` only along the given axes. */
  inSlice(landmarks: readonly Located[], through: readonly number[], along: readonly number[]): Located[] {
    const agrees = (at: number[], { low, high }: Axis, i: number) =>
      along.includes(i) || Math.abs(at[i] - through[i]) <= IN_SLICE * (high - low);
    return landmarks.filter(({ at }) => this.axes.every((axis, i) => agrees(at, axis, i)));
  }
}

/** Where the sides are equal throughout, their difference is rounding error, which an axis would blow up to full height. */
function calm(slack: Float64Array, side: Float64Array): void {
  const [low, high] = extentOf(slack);
  if (!isNoise([Math.min(low, 0), Math.max(high, 0)], extentOf(side))) return;
  for (let i = 0; i < slack.length; i++) if (isDrawable(slack[i])) slack[i] = 0;
}

/** A scene at one x, seen through one point, with a limit on the work. */
export interface Shot {
  probe: Probe;
  x: ArrayLike<number>;
  /** The values of the indices that a chart does not run along. */
  through: readonly number[];
  landmarks: readonly Located[];
  /** Evaluations of a node. */
  work: number;
  /** Set for the many small charts of a replay. */
  isSketch?: boolean;
}

/** Marked points are in the set, though one on its edge may test otherwise by a rounding error. */
export function admit(samples: Samples, landmarks: readonly Located[], pinned: readonly number[]): Samples {
  const { outside } = samples;
  if (outside) for (const [n, { kind }] of landmarks.entries()) if (kind) outside[pinned[n]] = 0;
  return samples;
}

/** The landmark's mark, if it has one. */
export function markAt({ kind, multiplier }: Located, x: number, y: number): Mark[] {
  return kind && isDrawable(y) ? [{ kind, x, y, multiplier }] : [];
}

/** The fractional parts of the multiples of an irrational number spread evenly and never repeat. */
export function scatter(i: number, prime = 2): number {
  const multiple = i * Math.sqrt(prime);
  return multiple - Math.floor(multiple);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
