import { BUILTINS } from "../expression/builtins";
import { segmentOf, slopeOf, type NodeId, type Table } from "../expression/node";
import type { Interval } from "../proof/arithmetic";
import { coefficientsIn } from "./dependence";
import type { Folding } from "./folding";

/** A node that changes its formula where `argument` passes certain numbers. Its pieces are numbered from the left. */
export interface Piecewise {
  readonly node: NodeId;
  readonly argument: NodeId;
  readonly mayJump: boolean;
  at(value: number): number;
  startOf(piece: number): number;
  formulaOf(piece: number): NodeId;
}

/** The values of an index at which a node changes its formula, rising, and the pieces before, between and after them. */
export interface Breakpoints {
  readonly cuts: readonly NodeId[];
  readonly pieces: readonly number[];
}

const MOST_PIECES = 100_000;

export function asPiecewise(g: Folding, id: NodeId): Piecewise | undefined {
  const node = g.graph.nodes[id];
  if (node.kind === "interp") return tablePieces(g, id, node.table, node.argument);
  if (node.kind === "call") {
    const { pieces, degree } = BUILTINS[node.name];
    const { argument } = node;
    const formulaOf = (piece: number) => pieces!.formulaOf(g, argument, piece);
    return pieces && { ...pieces, node: id, argument, mayJump: degree === 0, formulaOf };
  }
  const bySign = (argument: NodeId, mayJump: boolean, formulas: NodeId[]): Piecewise => ({
    node: id,
    argument,
    mayJump,
    at: Math.sign,
    startOf: () => 0,
    formulaOf: (sign) => formulas[sign + 1],
  });
  if (node.kind === "select") {
    const { test, gap, yes, no } = node;
    return bySign(gap, test !== "==", [test === "==" ? no : yes, test === "<" ? no : yes, no]);
  }
  if (node.kind !== "binary" || (node.operator !== "min" && node.operator !== "max")) return undefined;
  const [below, above] = node.operator === "min" ? [node.left, node.right] : [node.right, node.left];
  return bySign(g.minus(node.left, node.right), false, [below, above, above]);
}

/** Beyond either end of a table lies a piece that is undefined. */
function tablePieces(g: Folding, node: NodeId, table: Table, argument: NodeId): Piecewise {
  const { xs, ys } = table;
  const last = xs.length - 1;
  return {
    node,
    argument,
    mayJump: false,
    at: (value) => (value < xs[0] ? -1 : value > xs[last] ? last : segmentOf(table, value)),
    startOf: (piece) => xs[piece],
    formulaOf: (k) =>
      k < 0 || k === last ? node : g.shift(g.scale(slopeOf(table, xs[k]), g.shift(argument, -xs[k])), ys[k]),
  };
}

/** For an argument that is linear or quadratic in the index, and has a number as its leading coefficient. */
export function breakpointsOf(
  g: Folding,
  piecewise: Piecewise,
  index: NodeId,
  within: Interval,
): Breakpoints | undefined {
  const { graph } = g;
  const coefficients = coefficientsIn(g, piecewise.argument, index) ?? [];
  const leading = graph.valueOf(coefficients.at(-1) ?? index);
  if (coefficients.length < 2 || !leading) return undefined;
  const [constant, linear] = coefficients;
  if (coefficients.length === 3) {
    const [outside, inside] = [piecewise.at(leading * Infinity), piecewise.at(-leading * Infinity)];
    if (
      inside !== piecewise.at(-leading * Number.EPSILON) ||
      outside !== piecewise.at(leading * Number.EPSILON)
    )
      return undefined;
    const centre = g.scale(-0.5 / leading, linear);
    const square = g.minus(g.power(centre, 2), g.over(constant, g.number(leading)));
    const radius = g.call("sqrt", graph.binary("max", square, g.zero));
    return { cuts: [g.minus(centre, radius), g.plus(centre, radius)], pieces: [outside, inside, outside] };
  }
  const offset = graph.valueOf(constant);
  const [first, last] = [within.low, within.high].map((end, side) =>
    piecewise.at(offset === undefined ? (side - 0.5) * leading * Infinity : offset + leading * end),
  );
  if (!(Math.abs(last - first) <= MOST_PIECES)) return undefined;
  const [cuts, pieces]: [NodeId[], number[]] = [[], [first]];
  for (let piece = first, step = Math.sign(last - first); piece !== last; piece += step) {
    const start = g.number(piecewise.startOf(Math.max(piece, piece + step)));
    const cut = g.over(g.minus(start, constant), g.number(leading));
    // A piece that is a single point counts for nothing.
    if (cut === cuts.at(-1)) pieces.pop();
    else cuts.push(cut);
    pieces.push(piece + step);
  }
  return { cuts, pieces };
}
