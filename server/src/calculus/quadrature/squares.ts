// The integral of a sum of squares of affine forms is |R·x|², where R is the triangular factor of the rule's rows. That
// takes one square for each variable rather than for each point, and where the basis is orthogonal, R is diagonal.

import type { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import { leavesOf } from "../dependence";
import type { Folding } from "../folding";
import { separate, type Separated } from "../separate";
import { Steps } from "../steps";
import { Curve } from "./curve";
import { forEachPoint, pointsIn, type Panel } from "./gauss";
import type { Wanted } from "./rule";

/** Relative to the length of its column, an entry of R this small is what rounding leaves of 0. */
const NOISE = 32 * Number.EPSILON;
/** Below this share of its column's length, a pivot is too inexact to say in which directions the integral is flat. */
const LEAST_PIVOT = 1e-6;
const MOST_COLUMNS = 300;

interface Square {
  readonly weight: number;
  readonly base: NodeId;
}

/** Undefined unless the integrand is such a sum, free of other indices, and this is shorter than the rule itself. */
export function factoredSquares(
  g: Folding,
  { integrand, index }: Wanted,
  panels: readonly Panel[],
): NodeId | undefined {
  const { graph } = g;
  const squares = graph.degree(integrand) === 2 ? squaresIn(graph, integrand) : undefined;
  if (!squares || leavesOf(graph, integrand).some((leaf) => leaf !== index && graph.hasIndex(leaf)))
    return undefined;
  const forms = squares.map(
    ({ base }): Separated => separate(g, base, index, () => true) ?? new Map([[g.one, base]]),
  );
  const factors = [...new Set(forms.flatMap((form) => [...form.keys()]))].filter(
    (factor) => factor !== g.one,
  );
  const columns = [...factors, g.one];
  const functions = forms.flatMap((form) => [...form.values()]);
  const isShorter = columns.length <= MOST_COLUMNS && columns.length < pointsIn(panels) * squares.length;
  if (!isShorter || functions.some((each) => graph.degree(each) > 0)) return undefined;

  const curve = new Curve(new Steps(graph, [index, ...functions]), index, index, { x: [], at: new Map() });
  const triangle = columns.map(() => new Float64Array(columns.length));
  const entries = forms.map((form) =>
    Array.from(form, ([factor, entry]) => [columns.indexOf(factor), entry]),
  );
  const row = new Float64Array(columns.length);
  for (const panel of panels)
    forEachPoint(panel, (at, weight) => {
      curve.valueAt(at);
      entries.forEach((form, k) => {
        const root = Math.sqrt(weight * squares[k].weight);
        row.fill(0);
        for (const [j, entry] of form) row[j] = root * curve.valueOf(entry);
        rotateInto(triangle, row);
      });
    });

  const lengths = columns.map((_, j) => Math.hypot(...triangle.map((row) => row[j])));
  const isRegular = factors.every((_, j) => Math.abs(triangle[j][j]) > LEAST_PIVOT * lengths[j]);
  if (!isRegular || !lengths.every(Number.isFinite)) return undefined;
  const formOf = (row: Float64Array) =>
    g.sum(
      columns.flatMap((column, j) =>
        Math.abs(row[j]) > NOISE * lengths[j] ? [g.scale(row[j], column)] : [],
      ),
    );
  return g.sum(triangle.map((row) => graph.binary("^", formOf(row), g.number(2))));
}

/** The terms of a sum of squares with positive constant weights. */
function squaresIn(graph: Graph, root: NodeId): Square[] | undefined {
  const squares: Square[] = [];
  const pending = [{ id: root, weight: 1 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { id, weight } = next;
    const node = graph.nodes[id];
    if (node.kind !== "binary" || graph.integrals.has(id) || !(weight > 0) || squares.length > MOST_COLUMNS)
      return undefined;
    const { operator, left, right } = node;
    const [a, b] = [graph.valueOf(left), graph.valueOf(right)];
    if (operator === "+") pending.push({ id: right, weight }, { id: left, weight });
    else if ((operator === "^" && b === 2) || (operator === "*" && left === right))
      squares.push({ weight, base: left });
    else if (operator === "*" && a !== undefined) pending.push({ id: right, weight: weight * a });
    else if (operator === "*" && b !== undefined) pending.push({ id: left, weight: weight * b });
    else if (operator === "/" && b !== undefined) pending.push({ id: left, weight: weight / b });
    else return undefined;
  }
  return squares;
}

/** Takes one more row into a QR factorisation by Givens rotations, and uses the row up. */
function rotateInto(triangle: readonly Float64Array[], row: Float64Array): void {
  for (let i = 0; i < row.length; i++) {
    if (row[i] === 0) continue;
    const upper = triangle[i];
    const length = Math.sqrt(upper[i] * upper[i] + row[i] * row[i]);
    const cosine = upper[i] / length;
    const sine = row[i] / length;
    for (let j = i; j < row.length; j++) {
      const above = upper[j];
      upper[j] = cosine * above + sine * row[j];
      row[j] = cosine * row[j] - sine * above;
    }
  }
}
