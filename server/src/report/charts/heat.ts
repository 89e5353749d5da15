import type { HeatChart } from "./chart";
import { admit, markAt, nearRange, type Samples, type Shot } from "./probe";
import { clamp } from "./scales";
import { extentOf, isDrawable, rounderFor, spread } from "./thin";

const SMALLEST_GRID = 13;
const LARGEST_GRID = { full: 65, sketch: 29 };
const MOST_MARKS = 400;
const DIGITS = 3;

/** A region whose bounding box covers less of the picture than this is enlarged. */
const ZOOM_BELOW = 0.35;

type Interval = [number, number];

interface Grid extends Samples {
  size: number;
  domains: Interval[];
}

/** The scene over two axes: a map of each trace that varies, then of the slack. */
export function heatCharts(shot: Shot, along: number[]): HeatChart[] {
  const { probe } = shot;
  const largest = LARGEST_GRID[shot.isSketch ? "sketch" : "full"];
  const size = clamp(Math.floor(Math.sqrt(probe.affordable(shot.work))), SMALLEST_GRID, largest);
  const box = along.map((axis): Interval => [probe.axes[axis].low, probe.axes[axis].high]);
  const whole = sampleGrid(shot, along, size, box);
  const closer = closeUp(shot, along, whole);
  const grid = closer ? sampleGrid(shot, along, size, closer) : whole;

  const frame = frameOf(shot, along, grid);
  const mapOf = (samples: Float64Array, label: string, scale: HeatChart["scale"]): HeatChart => ({
    ...frame,
    ...fieldOf(shot, along, grid, samples),
    label,
    scale,
  });
  const [first, ...others] = probe.scene.traces;
  const maps = [mapOf(grid.traces[0], first.text, probe.scene.signed ? "signed" : "plain")];
  if (shot.isSketch) return maps;
  for (const [i, { node, text }] of others.entries())
    if (probe.varies(node)) maps.push(mapOf(grid.traces[i + 1], text, "plain"));
  return grid.slack ? [...maps, mapOf(grid.slack, "slack", "slack")] : maps;
}

/** The grid's nodes, and after them the landmarks. */
function sampleGrid(
  { probe, x, through, landmarks, isSketch }: Shot,
  along: number[],
  size: number,
  domains: Interval[],
): Grid {
  const nodes = size * size;
  const points = probe.repeat(through, nodes + landmarks.length);
  for (const [side, axis] of along.entries()) {
    for (let i = 0; i < nodes; i++) points[i * through.length + axis] = coordinate(i, side, size, domains);
    for (const [n, { at }] of landmarks.entries()) points[(nodes + n) * through.length + axis] = at[axis];
  }
  const pinned = landmarks.map((_, n) => nodes + n);
  const samples = probe.sample(x, points);
  // A replay projects its points onto a slice, where they may well lie outside the set.
  return { ...(isSketch ? samples : admit(samples, landmarks, pinned)), size, domains };
}

function coordinate(node: number, side: number, size: number, domains: Interval[]): number {
  const [low, high] = domains[side];
  const step = side === 0 ? node % size : Math.floor(node / size);
  return step === size - 1 ? high : low + ((high - low) * step) / (size - 1);
}

/** A smaller box around the region that `where` leaves, if that is small in the whole one. */
function closeUp(
  { landmarks }: Shot,
  along: number[],
  { outside, size, domains }: Grid,
): Interval[] | undefined {
  if (!outside) return undefined;
  const inside = [...outside.subarray(0, size * size).keys()].filter((node) => outside[node] <= 0);
  const box = domains.map(([low, high], side): Interval => {
    const marked = landmarks.filter(({ kind }) => kind).map(({ at }) => at[along[side]]);
    const [from, to] = extentOf([...inside.map((node) => coordinate(node, side, size, domains)), ...marked]);
    const margin = (2 * (high - low)) / size;
    return from <= to ? [Math.max(low, from - margin), Math.min(high, to + margin)] : [low, high];
  });
  const areaOf = (sides: Interval[]) => sides.reduce((area, [low, high]) => area * (high - low), 1);
  return areaOf(box) < ZOOM_BELOW * areaOf(domains) ? box : undefined;
}

/** What the maps of one grid have in common. */
function frameOf(
  { probe, landmarks }: Shot,
  along: number[],
  { size, domains, outside }: Grid,
): Pick<HeatChart, "kind" | "x" | "y" | "size" | "marks" | "outside"> {
  const [x, y] = along.map((axis, side) => ({
    label: probe.axes[axis].name,
    domain: domains[side],
    compression: probe.compressions[axis],
  }));
  const marks = landmarks.flatMap((landmark) =>
    markAt(landmark, landmark.at[along[0]], landmark.at[along[1]]),
  );
  const mask = outside && { outside: maskOf(outside.subarray(0, size * size)) };
  return { kind: "heat", x, y, size, marks: spread(marks, MOST_MARKS), ...mask };
}

function fieldOf(
  shot: Shot,
  along: number[],
  grid: Grid,
  samples: Float64Array,
): Pick<HeatChart, "values" | "range"> {
  const { outside, size, domains } = grid;
  const inside = outside ? samples.map((value, i) => (outside[i] > 0 ? NaN : value)) : samples;
  const placeOf = (node: number, axis: number) =>
    along.includes(axis) && node < size * size ? coordinate(node, along.indexOf(axis), size, domains) : 0;
  const [low, high] = nearRange(shot, [inside], placeOf) ?? extentOf(inside);
  const round = rounderFor([low, high], DIGITS);
  const values = [...withPeaks(shot, along, grid, samples)].map((value, node) =>
    isDrawable(value) && touchesSet(grid, node) ? round(value) : null,
  );
  return { values, range: low <= high ? [low, high] : [0, 0] };
}

/** The grid's values, with each peak that lies between its nodes and beyond their range put on the nearest one. */
function withPeaks(
  { landmarks }: Shot,
  along: number[],
  { size, domains }: Grid,
  samples: Float64Array,
): Float64Array {
  const values = samples.slice(0, size * size);
  const [least, greatest] = extentOf(values);
  for (const [n, { at }] of landmarks.entries()) {
    const value = samples[size * size + n];
    const [column, row] = domains.map(([low, high], side) =>
      Math.round(((at[along[side]] - low) / (high - low)) * (size - 1)),
    );
    const isShown = Math.min(column, row) >= 0 && Math.max(column, row) < size;
    if (isShown && (value < least || value > greatest)) values[row * size + column] = value;
  }
  return values;
}

/** Nodes just outside the set keep their values, so that the colours reach its edge. */
function touchesSet({ outside, size }: Grid, node: number): boolean {
  if (!outside) return true;
  const [column, row] = [node % size, Math.floor(node / size)];
  for (let j = Math.max(row - 1, 0); j <= Math.min(row + 1, size - 1); j++)
    for (let i = Math.max(column - 1, 0); i <= Math.min(column + 1, size - 1); i++)
      if (outside[j * size + i] <= 0) return true;
  return false;
}

/** Only the sign and the slope near 0 matter, so the values become small whole numbers that keep their side of 0. */
function maskOf(outside: Float64Array): number[] {
  const [least, greatest] = extentOf(outside);
  const unit = Math.min(Math.abs(least) || Infinity, Math.abs(greatest) || Infinity) / 10 ** DIGITS;
  const limit = 10 ** (DIGITS + 2);
  return Array.from(outside, (cut) =>
    cut > 0 ? clamp(Math.ceil(cut / unit), 1, limit) : Math.max(Math.floor(cut / unit) || 0, -limit),
  );
}
