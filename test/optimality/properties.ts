// Seeded searches for a false claim of the bound, judged in exact arithmetic. Each gives the first seed at which one is made.

import { Graph } from "../../server/src/expression/graph";
import { NO_INDICES, type NodeId } from "../../server/src/expression/node";
import { addFractions, fractionOf, invertFraction } from "../../server/src/proof/arithmetic/fractions";
import { multiplyFractions, type Fraction } from "../../server/src/proof/arithmetic/fractions";
import { boundObjective, boundViolation } from "../../server/src/proof/optimality";
import { Balls } from "../../server/src/proof/optimality/balls";
import { Tangents } from "../../server/src/proof/optimality/tangent";
import { Random } from "../proof/random";

const negative = ({ top, bottom }: Fraction) => ({ top: -top, bottom });
const minus = (a: Fraction, b: Fraction) => addFractions(a, negative(b));
const over = (a: Fraction, b: Fraction) => multiplyFractions(a, invertFraction(b)!);
const sizeOf = (a: Fraction) => (a.top < 0n ? negative(a) : a);
const exceeds = (a: Fraction, b: Fraction) => minus(a, b).top > 0n;
const list = <T>(length: number, make: (i: number) => T) => Array.from({ length }, (_, i) => make(i));
const unitOf = (random: Random) => 10 ** random.between(-12, 12);

function firstFailure(count: number, holds: (random: Random) => boolean): number | undefined {
  return list(count, (seed) => seed).find((seed) => !holds(new Random(seed)));
}

/** A chain of operations on balls encloses its exact result. */
export function falseBall(): number | undefined {
  return firstFailure(1000, (random) => {
    const [result, operand, next, spare] = [0, 1, 2, 3];
    const balls = new Balls(4);
    balls.set(result, random.between(-1, 1) * unitOf(random));
    let exact = fractionOf(balls.head(result));
    for (let steps = 0; steps < 8; steps++) {
      // Taking the head away again leaves the tail, and lays the radius bare.
      const value = steps % 3 === 2 ? -balls.head(result) : random.between(-2, 2) * unitOf(random);
      const operator = steps % 3 === 2 ? "+" : random.pick(["+", "*", "/"]);
      balls.set(operand, value);
      if (operator === "/") balls.invert(next, operand, spare);
      if (operator === "+") balls.add(result, result, operand);
      else balls.multiply(result, result, operator === "*" ? operand : next);
      exact = { "+": addFractions, "*": multiplyFractions, "/": over }[operator]!(exact, fractionOf(value));
      const { low, high } = balls.range(result);
      if (exceeds(fractionOf(low), exact) || exceeds(exact, fractionOf(high))) return false;
    }
    return true;
  });
}

/** A convex function with kinks lies above its tangent, at the point of contact and around it. */
export function falseTangent(): number | undefined {
  return firstFailure(600, (random) => {
    const graph = new Graph();
    const units = list(3, () => unitOf(random));
    const pointNear = (centre: number[], reach: number) =>
      centre.map((value, i) => value + reach * units[i] * random.between(-1, 1));
    const contact = pointNear([0, 0, 0], 1);
    const origin = Float64Array.from(pointNear(contact, random.pick([0, 1])));
    const root = convexFunction(random, graph, units, contact, 3);
    const tangents = new Tangents({ graph, axes: [] }, root, new Map(), undefined);
    tangents.moveTo(contact, []);
    const { slopes, radii, slack } = tangents.tangent(origin)!;
    return [0, 1e-15, 1e-8, 1].every((reach) => {
      const x = pointNear(contact, reach);
      const least = tangents.columns.reduce((sum, column, i) => {
        const step = minus(fractionOf(x[column]), fractionOf(origin[column]));
        const doubt = multiplyFractions(fractionOf(radii[i]), sizeOf(step));
        return addFractions(sum, minus(multiplyFractions(fractionOf(slopes[i]), step), doubt));
      }, fractionOf(-slack));
      return !exceeds(least, exactValue(graph, root, x));
    });
  });
}

/** Half of its affine parts vanish at `kink`, but for rounding. */
function convexFunction(
  random: Random,
  graph: Graph,
  units: number[],
  kink: number[],
  depth: number,
): NodeId {
  const affine = () => {
    const slopes = units.map((unit) => random.between(-1, 1) / unit);
    const level = random.pick([random.next(), slopes.reduce((sum, slope, i) => sum + slope * kink[i], 0)]);
    return affineFunction(graph, slopes, -level);
  };
  const part = () => convexFunction(random, graph, units, kink, depth - 1);
  const leaves = [
    affine,
    () => graph.call("abs", affine()),
    () => graph.binary("^", affine(), graph.constant(2)),
  ];
  const branches = [
    () => graph.binary(random.pick(["+", "max"] as const), part(), part()),
    () => graph.binary(random.pick(["*", "/"] as const), part(), graph.constant(random.between(0.1, 3))),
  ];
  return random.pick(depth === 0 ? leaves : [...leaves, ...branches, ...branches])();
}

function affineFunction(graph: Graph, slopes: number[], constant: number): NodeId {
  return slopes.reduce(
    (sum, slope, i) => graph.binary("+", sum, graph.binary("*", graph.constant(slope), graph.variable(i))),
    graph.constant(constant),
  );
}

function exactValue(graph: Graph, id: NodeId, x: number[]): Fraction {
  const node = graph.nodes[id];
  if (node.kind === "constant") return fractionOf(node.value);
  if (node.kind === "variable") return fractionOf(x[node.id]);
  if (node.kind === "call") return sizeOf(exactValue(graph, node.argument, x));
  if (node.kind !== "binary") throw new Error(`A ${node.kind} has no exact value.`);
  const [a, b] = [node.left, node.right].map((operand) => exactValue(graph, operand, x));
  if (node.operator === "+") return addFractions(a, b);
  if (node.operator === "max") return exceeds(a, b) ? a : b;
  return node.operator === "/" ? over(a, b) : multiplyFractions(a, node.operator === "^" ? a : b);
}

/**
 * A linear program in free variables and any units, whose constraints meet in one vertex. The hint is that vertex, or
 * a poor guess at it.
 */
function vertexProgram(random: Random) {
  const graph = new Graph();
  const units = list(random.pick([1, 2, 3, 5]), () => unitOf(random));
  const guess = units.map((unit) => unit * random.between(-1, 1));
  const scales = units.map(() => unitOf(random));
  const rows = scales.map((scale) => units.map((unit) => (scale * random.between(-1, 1)) / unit));
  const levels = rows.map((row) => row.reduce((sum, slope, i) => sum + slope * guess[i], 0));
  const scale = unitOf(random);
  const weights = scales.map((own) => (scale * random.between(0.1, 1)) / own);
  const costs = units.map((_, i) => -rows.reduce((sum, row, j) => sum + weights[j] * row[i], 0));
  const inequalities = rows.map((row, position) => {
    return { node: affineFunction(graph, row, -levels[position]), set: NO_INDICES, position };
  });
  const [lower, upper] = [-Infinity, Infinity].map((end) => units.map(() => end));
  const model = { graph, lower, upper, objective: affineFunction(graph, costs, 0), inequalities };
  const vertex = solveExactly(rows.map((row, j) => [...row, levels[j]].map(fractionOf)));
  const optimum = vertex
    .map((value, i) => multiplyFractions(value, fractionOf(costs[i])))
    .reduce(addFractions);
  const error = random.pick([0, 0, 1]);
  const x = Float64Array.from(guess, (value) => value * (1 + error * random.between(-1, 1)));
  const points = inequalities.map(({ position }) => ({ position, axes: [], at: [] }));
  return { model, hints: { x, points, worstPointsAt: () => points }, optimum, scale };
}

/** Gauss and Jordan's elimination, on rows that end in their right-hand sides. */
function solveExactly(rows: Fraction[][]): Fraction[] {
  for (let k = 0; k < rows.length; k++) {
    const pivot = rows[k].map((entry) => lowestTerms(over(entry, rows[k][k])));
    rows = rows.map((row, j) =>
      j === k ? pivot : row.map((entry, i) => lowestTerms(minus(entry, multiplyFractions(row[k], pivot[i])))),
    );
  }
  return rows.map((row) => row[rows.length]);
}

function lowestTerms(fraction: Fraction): Fraction {
  let [divisor, rest] = [fraction.bottom, sizeOf(fraction).top];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return { top: fraction.top / divisor, bottom: fraction.bottom / divisor };
}

/** The bound lies below the exact optimum, by no more than 1e-9 of the objective's unit; and feasibility is not refuted. */
export function falseBound(): number | undefined {
  return firstFailure(200, (random) => {
    const { model, hints, optimum, scale } = vertexProgram(random);
    const { bound } = boundObjective(model, hints, Infinity, () => false);
    if (bound === -Infinity || boundViolation(model, hints, () => false).bound > 0) return false;
    const gap = minus(optimum, fractionOf(bound));
    return gap.top >= 0n && exceeds(fractionOf(1e-9 * scale), gap);
  });
}
