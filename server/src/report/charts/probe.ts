import { evaluateTape } from "../../wasm/evaluate";
import type { Graph } from "../../expression/graph";
import type { Axis, NodeId } from "../../expression/node";
import { compileTape, type Tape } from "../../expression/tape";
import { MAX_INDICES } from "../../model/model";
import type { IndexValues } from "../../model/result";
import { coordinatesOf } from "../numbers";
import type { Compression, Mark } from "./chart";
import { clamp, compress, expand } from "./scales";
import type { Landmark, Scene } from "./scene";
import { extentOf, isDrawable, isNoise } from "./thin";
import { axesAt, compressionOf } from "./window";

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
  /** A finite box, whose points stand for those of the scene's set at x. */
  readonly axes: readonly Axis[];
  /** For each axis that has no end. */
  readonly compressions: readonly (Compression | undefined)[];
  private compiled?: Tape;

  constructor(
    private readonly graph: Graph,
    readonly scene: Scene,
    x: ArrayLike<number>,
    landmarks: readonly Landmark[],
  ) {
    const axes = axesAt(graph, scene.set, x);
    const subject = { graph, node: scene.traces[0].node, x, axes };
    const marked = (i: number) => landmarks.map(({ at }) => coordinatesAlong(axes, at)[i]);
    this.compressions = axes.map(({ low, high }, i) =>
      high - low === Infinity && axes.length <= MAX_INDICES
        ? compressionOf(subject, i, marked(i))
        : undefined,
    );
    this.axes = axes.map((axis, i) => ({
      ...axis,
      low: compress(axis.low, this.compressions[i]),
      high: compress(axis.high, this.compressions[i]),
    }));
    this.free = [...axes.keys()].filter((i) => axes[i].high > axes[i].low);
  }

  /** Whether it has too many indices for slices to say anything. It is then never sampled. */
  get isWide(): boolean {
    return this.axes.length > MAX_INDICES;
  }

  private get tape(): Tape {
    if (this.compiled) return this.compiled;
    const { graph, scene } = this;
    const roots = scene.traces.map(({ node }) => node);
    if (scene.slack !== undefined) roots.push(scene.slack);
    if (scene.set.cuts.length > 0)
      roots.push(scene.set.cuts.reduce((worst, cut) => graph.binary("max", worst, cut)));
    return (this.compiled = compileTape(graph, roots, scene.set.axes));
  }

  /** The values of the indices at points of the box. */
  valuesAt(points: ArrayLike<number>): Float64Array {
    const { compressions } = this;
    const values = new Float64Array(points);
    return compressions.some(Boolean)
      ? values.map((at, i) => expand(at, compressions[i % compressions.length]))
      : values;
  }

  /** How many samples `work` evaluations of a node pay for. */
  affordable(work: number): number {
    return Math.floor(work / ((this.isWide ? 0 : this.tape.instructions.length) + OVERHEAD));
  }

  varies(node: NodeId): boolean {
    return this.graph.hasIndex(node);
  }

  /** `points` holds one point after another. */
  sample(x: ArrayLike<number>, points: Float64Array): Samples {
    const values = evaluateTape(this.tape, x, this.valuesAt(points));
    const traces = values.splice(0, this.scene.traces.length);
    const slack = this.scene.slack === undefined ? undefined : values.shift();
    if (slack && !this.compressions.some(Boolean)) calm(slack, traces[0]);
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
    const { axes, compressions } = this;
    return landmarks.flatMap((mark) => {
      const point = coordinatesAlong(axes, mark.at).map((value, i) => compress(value, compressions[i]));
      // A point on an end that moves may miss it by a rounding error.
      const at = point.map((value, i) => clamp(value, axes[i].low, axes[i].high));
      const isInside = axes.every(
        ({ low, high }, i) => Math.abs(at[i] - point[i]) <= IN_SLICE * (high - low),
      );
      return isInside ? [{ ...mark, at }] : [];
    });
  }

  /** Those that differ from `through` only along the given axes. */
  inSlice(landmarks: readonly Located[], through: readonly number[], along: readonly number[]): Located[] {
    const agrees = (at: number[], { low, high }: Axis, i: number) =>
      along.includes(i) || Math.abs(at[i] - through[i]) <= IN_SLICE * (high - low);
    return landmarks.filter(({ at }) => this.axes.every((axis, i) => agrees(at, axis, i)));
  }
}

/** NaN along an axis that the point does not name. */
function coordinatesAlong(axes: readonly Axis[], at: IndexValues): number[] {
  let entries: number[] = [];
  return axes.map(({ name, array }, i) => {
    const own = array?.name ?? name;
    if (!array || array !== axes[i - 1]?.array)
      entries = Object.hasOwn(at, own) ? coordinatesOf(at[own]).reverse() : [];
    return entries.pop() ?? NaN;
  });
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

/** Beyond this place on a compressed axis, and beyond every landmark, values may leave the picture. */
const NEAR = 0.75;

/** The range of the values near the landmarks, where those further out on an axis without end would dwarf it. */
export function nearRange(
  { probe, landmarks }: Shot,
  lists: readonly Float64Array[],
  placeOf: (sample: number, axis: number) => number,
): [number, number] | undefined {
  const unbounded = probe.free.filter((axis) => probe.compressions[axis]);
  if (unbounded.length === 0) return undefined;
  const marked = landmarks.flatMap(({ at }) => unbounded.map((axis) => Math.abs(at[axis])));
  const reach = Math.max(NEAR, extentOf(marked.filter((place) => place < 1))[1]);
  const isNear = (sample: number) => unbounded.every((axis) => Math.abs(placeOf(sample, axis)) <= reach);
  const [low, high] = extentOf(lists.flatMap((values) => extentOf(values.filter((_, i) => isNear(i)))));
  const [least, greatest] = extentOf(lists.flatMap(extentOf));
  const room = high - low;
  if (!(room > 0 && greatest - least > 3 * room)) return undefined;
  return [Math.max(least, low - room / 4), Math.min(greatest, high + room / 4)];
}
