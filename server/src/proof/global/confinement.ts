// Bounds for the variables that have none, by showing that no point far away is good enough.

import type { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import { addDown, addUp } from "../arithmetic/rounding";
import { BranchAndBound } from "./branch-and-bound";
import { isBounded, narrowTo, type Bounds, type Hint, type Program } from "./program";
import type { Guide } from "./tightening";

/** A good point, the orders of magnitude of its entries, and where the inequalities are tight there. */
export interface Neighbourhood {
  readonly x: ArrayLike<number>;
  readonly sizes: ArrayLike<number>;
  readonly hints: readonly Hint[];
}

/** The distances that are tried, in units of the sizes. As powers of 2, they scale exactly. */
const REACHES = [2 ** 8, 2 ** 24];
/** A face gets this many boxes for each variable that is confined with it. */
const BOXES_PER_VARIABLE = 40;
const MOST_AT_ONCE = 40;
const MOST_DEGREE = 24;

/** Narrows `bounds`, which hold the cutoff as the level's upper one, as far as it can. */
export function confine(program: Program, bounds: Bounds, guide: Guide, near: Neighbourhood): void {
  const contract = () => new BranchAndBound(program, bounds, guide, near.hints).contractFirstBox();
  const loose = () => [...bounds.lower.keys()].slice(0, -1).filter((i) => !isBounded(bounds, i));
  const confines = (variables: number[]) =>
    powersFor(program, variables).some((powers) =>
      REACHES.some((reach) => new FarField(program, bounds, near, variables, powers, reach).exclude(guide)),
    );
  while (loose().length > 0 && contract()) {
    const all = loose();
    if (all.length > MOST_AT_ONCE || confines(all)) return;
    if (all.length === 1 || !all.some((i) => confines([i]))) return;
  }
}

/** Ways for the variables to grow together: alike, and so that their leading terms in the objective keep pace. */
function powersFor({ graph, inequalities }: Program, variables: readonly number[]): number[][] {
  const { node } = inequalities[inequalities.length - 1];
  const degrees = variables.map((i) => {
    const variable = graph.variable(i);
    return asFraction(graph, node, variable, new Map([[variable, { node: variable, degree: 1 }]])).degree;
  });
  const divisors = (product: number) => degrees.every((degree) => degree > 0 && product % degree === 0);
  const common = Array.from({ length: MOST_DEGREE }, (_, k) => k + 1).find(divisors);
  const alike = degrees.map(() => 1);
  return common && new Set(degrees).size > 1 ? [alike, degrees.map((degree) => common / degree)] : [alike];
}

/**
 * The points at which one of some variables is at least reach^power sizes from its centre, in the projective
 * coordinates x = centre + size·u/s^power. There the largest |u| is 1 and 0 < s ≤ 1/reach, so that they fill the faces of a bounded box.
 */
class FarField {
  private readonly centres: number[];
  private readonly distances: number[];
  private readonly projected: Program;

  constructor(
    program: Program,
    private readonly bounds: Bounds,
    private readonly near: Neighbourhood,
    private readonly variables: readonly number[],
    powers: readonly number[],
    reach: number,
  ) {
    const { graph, inequalities, isInteger } = program;
    const { lower, upper } = bounds;
    this.centres = variables.map((i) => [lower[i], upper[i], near.x[i]].find(Number.isFinite) ?? 0);
    this.distances = variables.map((i, k) => near.sizes[i] * Number(BigInt(reach) ** BigInt(powers[k])));
    const s = graph.variable(lower.length + variables.length);
    const numerators = new Map<NodeId, Fraction>();
    variables.forEach((i, k) => {
      const denominator = graph.binary("^", s, graph.constant(powers[k]));
      const offset = graph.binary("*", graph.constant(near.sizes[i]), graph.variable(lower.length + k));
      const node = graph.binary("+", graph.binary("*", graph.constant(this.centres[k]), denominator), offset);
      numerators.set(graph.variable(i), { node, degree: powers[k] });
    });
    const level = new Map([[graph.variable(lower.length - 1), graph.constant(upper[lower.length - 1])]]);
    const cleared = inequalities.map(({ node, set }) => ({
      node: asFraction(graph, graph.substitute(node, level), s, numerators).node,
      set,
    }));
    this.projected = {
      graph,
      lower: [...lower, ...variables.map((i, k) => (lower[i] === this.centres[k] ? 0 : -1)), 0],
      upper: [...upper, ...variables.map((i, k) => (upper[i] === this.centres[k] ? 0 : 1)), 1 / reach],
      isInteger: [...isInteger, ...variables.map(() => false), false],
      inequalities: [...inequalities, ...cleared],
    };
  }

  /** Narrows the bounds, if every face can be shown empty. */
  exclude(guide: Guide): boolean {
    const { variables, bounds, projected } = this;
    if (!variables.every((_, k) => this.isFaceEmpty(k, -1, guide) && this.isFaceEmpty(k, 1, guide)))
      return false;
    variables.forEach((i, k) => {
      const distance = this.distances[k];
      const centre = this.centres[k];
      narrowTo(bounds, i, addDown(centre, -distance), addUp(centre, distance), projected.isInteger[i]);
    });
    return true;
  }

  private isFaceEmpty(k: number, side: 1 | -1, guide: Guide): boolean {
    const { projected, near, centres, variables, distances } = this;
    const [i, u] = [variables[k], this.bounds.lower.length + k];
    const face = { lower: projected.lower.slice(), upper: projected.upper.slice() };
    if (!narrowTo(face, u, side, side, false)) return true;
    const distance = distances[k];
    if (side > 0) narrowTo(face, i, addDown(centres[k], distance), Infinity, false);
    else narrowTo(face, i, -Infinity, addUp(centres[k], -distance), false);
    const count = projected.inequalities.length / 2;
    const twice = (hints: readonly Hint[]) =>
      hints.flatMap((hint) => [hint, { ...hint, inequality: hint.inequality + count }]);
    const worstPointsAt = (point: readonly number[]) => {
      const x = point.slice(0, this.bounds.lower.length);
      variables.forEach((i, k) => (x[i] = centres[k] + distances[k] * point[x.length + k]));
      return twice(guide.worstPointsAt(x));
    };
    const search = new BranchAndBound(
      projected,
      face,
      { checkpoint: guide.checkpoint, worstPointsAt },
      twice(near.hints),
    );
    while (
      !search.isDone &&
      search.boxes < BOXES_PER_VARIABLE * variables.length &&
      search.deadEnds.length === 0
    )
      search.step();
    return search.bound === Infinity;
  }
}

/** `node` / s^degree. */
interface Fraction {
  readonly node: NodeId;
  readonly degree: number;
}

/**
 * `root` over a common power of s, so that the numerator has its sign. A term that is not algebraic stays in the old
 * variables, which are no longer tied to the new ones: that only admits more points.
 */
function asFraction(
  graph: Graph,
  root: NodeId,
  s: NodeId,
  variables: ReadonlyMap<NodeId, Fraction>,
): Fraction {
  const fractions = new Map(variables);
  const fractionOf = (id: NodeId) => fractions.get(id) ?? { node: id, degree: 0 };
  const over = ({ node, degree }: Fraction, common: number) =>
    graph.binary("*", node, graph.binary("^", s, graph.constant(common - degree)));
  for (const id of graph.reach([root], (id) => graph.degree(id) === 0)) {
    const node = graph.nodes[id];
    if (
      node.kind === "call" &&
      (node.name === "abs" || node.name === "sqrt") &&
      fractions.has(node.argument)
    ) {
      const a = fractionOf(node.argument);
      fractions.set(id, {
        node: graph.call(node.name, a.node),
        degree: a.degree / (node.name === "abs" ? 1 : 2),
      });
    }
    if (node.kind !== "binary" || !(fractions.has(node.left) || fractions.has(node.right))) continue;
    const { operator } = node;
    const [a, b] = [fractionOf(node.left), fractionOf(node.right)];
    if (operator === "^") {
      // The degrees must stay exact.
      const exponent = graph.valueOf(node.right) ?? NaN;
      if (Number.isInteger(4 * exponent))
        fractions.set(id, { node: graph.binary("^", a.node, b.node), degree: a.degree * exponent });
    } else if (operator === "*" || operator === "/") {
      const degree = a.degree + (operator === "*" ? b.degree : -b.degree);
      fractions.set(id, { node: graph.binary(operator, a.node, b.node), degree });
    } else {
      const degree = Math.max(a.degree, b.degree);
      fractions.set(id, { node: graph.binary(operator, over(a, degree), over(b, degree)), degree });
    }
  }
  return fractionOf(root);
}
