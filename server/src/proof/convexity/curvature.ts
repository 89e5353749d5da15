// The composition rules of Boyd and Vandenberghe, Convex Optimization, sections 3.1, 3.2 and 3.5. They can only fail to
// see convexity, never invent it.
//
// Every rule still holds with an `abs`, `max`, `min` or supremum read as a variable of its own, and uses each only in its
// own direction. The tangents of proof/optimality rely on both.

import { axisOf } from "../../calculus";
import type { Graph } from "../../expression/graph";
import type { Node, NodeId, Table } from "../../expression/node";
import * as fractions from "../arithmetic/fractions";
import { interval, type Interval } from "../arithmetic/interval";
import { addDown, addUp, multiplyDown } from "../arithmetic/rounding";
import { curveOf } from "./curves";
import { isExactly, isProduct, productOf, signOfProduct, type Factor, type Product } from "./products";
import { hasConvexQuadraticPart, isLinearStep, isSumOfSquares } from "./quadratics";
import { signOver, staysWithin, type Domain } from "./signs";

/** The rules recurse, and this stays well within the stack. */
const DEEPEST = 300;
const POSITIVE = interval(Number.MIN_VALUE, Infinity);
const LOGARITHMS = ["log", "log2", "log10"];
/** The shapes of the logarithms of some functions. */
const LOG_SHAPES: Readonly<Record<string, number>> = { cosh: 1, "besseli 0": 1, erfc: -1 };

/** A term of a sum, with the sign of its weight; 0 where that is unknown. */
type Term = readonly [node: NodeId, sign: number];

/** What is known of the shapes of nodes on one domain. Throughout, a `sign` of 1 asks for convex and −1 for concave. */
export class Curvature {
  private readonly graph: Graph;
  private readonly shapes = new Map<number, boolean>();
  private readonly logShapes = new Map<number, boolean>();
  private readonly orders = new Map<NodeId, number>();
  private readonly products = new Map<NodeId, Product | undefined>();
  private depth = 0;

  constructor(readonly domain: Domain) {
    this.graph = domain.graph;
  }

  is(id: NodeId, sign: number): boolean {
    if (this.graph.degree(id) <= 1) return true;
    return this.recall(this.shapes, 2 * id + Number(sign > 0), false, () =>
      isLinearStep(this.graph, id) || this.graph.degree(id) === 2
        ? this.sumIs(id, sign)
        : this.termIs(id, sign),
    );
  }

  isConcave(id: NodeId): boolean {
    return this.is(id, -1);
  }

  signOf(id: NodeId): number {
    return signOver(this.domain, id) || Number(this.graph.degree(id) === 2 && this.order(id) > 0);
  }

  private sumIs(sum: NodeId, sign: number): boolean {
    const { graph } = this;
    let [hasCrossTerms, mayBeMadeUpFor] = [false, false];
    for (const [id, weight] of this.termsOf(sum, 2)) {
      if (graph.degree(id) <= 1) continue;
      if (graph.degree(id) > 2) {
        if (weight === 0 || !this.is(id, sign * weight)) return false;
        continue;
      }
      // Squares that all have the wrong sign need no matrix.
      mayBeMadeUpFor ||= !(sign * weight < 0 && isSquare(graph, id));
      hasCrossTerms ||= weight === 0 || !this.termIs(id, sign * weight);
    }
    return !hasCrossTerms || (mayBeMadeUpFor && hasConvexQuadraticPart(this.domain, sum, sign));
  }

  private termIs(id: NodeId, sign: number): boolean {
    const { graph, domain } = this;
    const node = graph.nodes[id];
    if (graph.integrals.has(id))
      return this.inside(id, (inner, integrand) => inner.is(integrand, sign)) ?? false;
    if (node.kind === "supremum") {
      const { axes, cuts } = node.set;
      if (sign < 0 || cuts.some((cut) => graph.degree(cut) > 0)) return false;
      return new Curvature({ ...domain, axes: [...domain.axes, ...axes] }).is(node.body, 1);
    }
    if (node.kind === "binary" && (node.operator === "max" || node.operator === "min"))
      return sign > 0 === (node.operator === "max") && piecesOf(graph, id).every((id) => this.is(id, sign));
    if (graph.hasSupremum(id)) return false;
    if (graph.degree(id) === 2 && isSquare(graph, id)) return sign > 0;
    if (isProduct(domain, id)) {
      const product = this.productOf(id);
      return product !== undefined && (this.powersAre(product, sign) || this.isEntropy(product, sign));
    }
    switch (node.kind) {
      case "select":
        return graph.degree(node.gap) === 0 && this.is(node.yes, sign) && this.is(node.no, sign);
      case "interp":
        return graph.degree(node.argument) === 1 && tableIs(node.table, sign);
      case "call":
        if (node.name === "log1p" && sign > 0) return this.logIs(node.argument, 1);
        return LOGARITHMS.includes(node.name) ? this.logIs(node.argument, sign) : this.callIs(node, sign);
      default:
        return sign > 0 && this.exponentialIs(node, 1);
    }
  }

  private callIs({ name, argument }: Node & { kind: "call" }, sign: number): boolean {
    const { convexOn, concaveOn, risesOn, fallsOn } = curveOf(name) ?? {};
    const isOn = (limits?: Interval) => limits !== undefined && staysWithin(this.domain, argument, limits);
    if (!isOn(sign > 0 ? convexOn : concaveOn)) return false;
    if (this.graph.degree(argument) === 1) return true;
    return (isOn(risesOn) && this.is(argument, sign)) || (isOn(fallsOn) && this.is(argument, -sign));
  }

  /** Whether the node is c^u for a positive c without variables, and its logarithm u·log(c) has the shape. */
  private exponentialIs(node: Node, sign: number): boolean {
    const { graph, domain } = this;
    if (node.kind === "call") return node.name === "exp" && this.is(node.argument, sign);
    if (node.kind !== "binary" || node.operator !== "^" || graph.degree(node.left) > 0) return false;
    if (graph.degree(node.right) === 1) return staysWithin(domain, node.left, POSITIVE);
    return staysWithin(domain, node.left, interval(1, Infinity)) && this.is(node.right, sign);
  }

  /** Geometric means are concave; reciprocals are convex, and so is a power over lesser ones, such as x²/y. */
  private powersAre(product: Product, sign: number): boolean {
    const { factors } = product;
    if (factors.length === 1 && isExactly(factors[0].exponent, 1))
      return this.is(factors[0].base, sign * product.sign);
    const wanted = sign * signOfProduct(product);
    if (wanted === 0) return false;
    const isConcave = ({ base, side }: Factor) => side !== 0 && this.is(base, -side);
    if (wanted < 0) {
      const total = factors.reduce((sum, { exponent }) => addUp(sum, exponent.high), 0);
      return total <= 1 && factors.every((factor) => factor.exponent.low >= 0 && isConcave(factor));
    }
    const above = factors.filter(({ exponent }) => exponent.high > 0);
    const below = factors.filter(({ exponent }) => exponent.high <= 0);
    if (above.length > 1 || !below.every(isConcave)) return false;
    const order = above.length === 0 ? Infinity : this.orderOfFactor(above[0]);
    return above.length === 0 || below.reduce((sum, { exponent }) => addDown(sum, exponent.low), order) >= 1;
  }

  /** u·log(u), and u·log(u/v) for a concave v, are convex. */
  private isEntropy({ sign: weight, factors }: Product, sign: number): boolean {
    const { graph } = this;
    if (factors.length !== 2 || !factors.every(({ exponent }) => isExactly(exponent, 1))) return false;
    const [u, log] = factors.map(({ base }) => base).sort((a, b) => graph.degree(a) - graph.degree(b));
    const node = graph.nodes[log];
    if (graph.degree(u) !== 1 || node.kind !== "call" || !LOGARITHMS.includes(node.name)) return false;
    const power = sign * weight;
    if (node.argument === u) return power > 0;
    const ratio = this.productOf(node.argument);
    if (!ratio || ratio.sign < 0 || ratio.factors.length > 2) return false;
    const others = ratio.factors.filter(({ base, exponent }) => base !== u || !isExactly(exponent, power));
    return (
      others.length < ratio.factors.length &&
      others.every(({ base, exponent, side }) => side > 0 && isExactly(exponent, -power) && this.is(base, -1))
    );
  }

  /** The shape of the node's logarithm. Sums of log-convex functions are log-convex, as in log(Σ exp(u)). */
  private logIs(id: NodeId, sign: number): boolean {
    const { graph } = this;
    if (graph.degree(id) === 0) return signOver(this.domain, id) > 0;
    return this.recall(this.logShapes, 2 * id + Number(sign > 0), false, () => {
      if ((sign < 0 && this.is(id, -1)) || this.exponentialIs(graph.nodes[id], sign)) return true;
      if (sign > 0 && this.inside(id, (inner, integrand) => inner.logIs(integrand, 1))) return true;
      const node = graph.nodes[id];
      if (node.kind === "call" && node.name in LOG_SHAPES)
        return sign === LOG_SHAPES[node.name] && graph.degree(node.argument) === 1;
      if (isLinearStep(graph, id) && !isProduct(this.domain, id))
        return sign > 0 && this.termsOf(id, 1).every(([term, weight]) => weight > 0 && this.logIs(term, 1));
      const product = this.productOf(id);
      if (!product || product.sign < 0) return false;
      return product.factors.every(({ base, exponent: { low, high }, side }) => {
        return side > 0 && (low >= 0 ? this.logIs(base, sign) : high <= 0 && this.logIs(base, -sign));
      });
    });
  }

  /**
   * A p for which the node is the p-th power of a convex function that is never negative, or else 0. A sum has the
   * least order of its terms, which is why norms are convex.
   */
  private order(id: NodeId): number {
    const { graph, domain } = this;
    if (graph.degree(id) <= 1) return signOver(domain, id) <= 0 ? 0 : graph.degree(id) === 0 ? Infinity : 1;
    return this.recall(this.orders, id, 0, () => {
      const order =
        this.inside(id, (inner, integrand) => inner.order(integrand)) ??
        (isLinearStep(graph, id) ? this.orderOfSum(id) : this.orderOfPower(id));
      if (order < 2 && graph.degree(id) === 2 && isSumOfSquares(domain, id)) return 2;
      return order >= 1 ? order : Number(signOver(domain, id) > 0 && this.is(id, 1));
    });
  }

  private orderOfSum(sum: NodeId): number {
    let least = Infinity;
    for (const [term, weight] of this.termsOf(sum, 1))
      if ((least = Math.min(least, weight > 0 ? this.order(term) : 0)) < 1) return 0;
    return least;
  }

  private orderOfPower(id: NodeId): number {
    const product = this.productOf(id);
    return product?.factors.length === 1 && signOfProduct(product) > 0
      ? this.orderOfFactor(product.factors[0])
      : 0;
  }

  private orderOfFactor({ base, exponent, side }: Factor): number {
    if (exponent.low <= 0) return 0;
    if (this.graph.degree(base) === 1) return exponent.low;
    return multiplyDown(exponent.low, side > 0 ? this.order(base) : Number(side < 0 && this.is(base, -1)));
  }

  /** What sums keep, integrals keep too. A rule is judged by its integrand, all along the interval. */
  private inside<T>(id: NodeId, judge: (inner: Curvature, integrand: NodeId) => T): T | undefined {
    const { graph, domain } = this;
    const integral = graph.integrals.get(id);
    if (!integral) return undefined;
    const axes = [axisOf(graph, integral.index, integral), ...domain.axes];
    return judge(new Curvature({ ...domain, axes }), integral.integrand);
  }

  private productOf(id: NodeId): Product | undefined {
    if (!isProduct(this.domain, id)) return undefined;
    return this.recall(this.products, id, undefined, () => productOf(this, id));
  }

  /** Terms of less than the given degree are not taken apart. */
  private termsOf(sum: NodeId, degree: number): Term[] {
    const { graph } = this;
    const terms: Term[] = [];
    const seen = new Set<number>();
    const pending: Term[] = [[sum, 1]];
    for (let term = pending.pop(); term; term = pending.pop()) {
      const [id, sign] = term;
      const node = graph.nodes[id];
      if (seen.has(3 * id + sign)) continue;
      seen.add(3 * id + sign);
      if (node.kind !== "binary" || graph.degree(id) < degree || !isLinearStep(graph, id)) terms.push(term);
      else if (node.operator === "+" || node.operator === "-")
        pending.push([node.left, sign], [node.right, node.operator === "+" ? sign : -sign]);
      else if (graph.degree(node.right) === 0) pending.push([node.left, sign * this.signOf(node.right)]);
      else pending.push([node.right, sign * this.signOf(node.left)]);
    }
    return terms;
  }

  private recall<T>(known: Map<number, T>, key: number, unknown: T, derive: () => T): T {
    if (known.has(key)) return known.get(key) as T;
    if (this.depth === DEEPEST) return unknown;
    // Rules ask about each other, and none may rest on the very answer that it is working out.
    known.set(key, unknown);
    this.depth++;
    const answer = derive();
    this.depth--;
    known.set(key, answer);
    return answer;
  }
}

/** The operands of a `max`, with those of any `max` among them in its place; likewise for `min`. */
export function piecesOf(graph: Graph, id: NodeId): NodeId[] {
  const operatorOf = (node: Node) => node.kind === "binary" && node.operator;
  const isPiece = (other: NodeId) => operatorOf(graph.nodes[other]) !== operatorOf(graph.nodes[id]);
  return graph.reach([id], isPiece).filter(isPiece);
}

/** For a node of degree 2. */
function isSquare(graph: Graph, id: NodeId): boolean {
  const node = graph.nodes[id];
  return (
    node.kind === "binary" && (node.operator === "^" || (node.operator === "*" && node.left === node.right))
  );
}

/** Whether the slopes rise from knot to knot, or fall. Equal slopes are common, so this is decided exactly. */
function tableIs({ xs, ys }: Table, sign: number): boolean {
  const { addFractions, fractionOf, multiplyFractions } = fractions;
  const difference = (a: number, b: number) => addFractions(fractionOf(a), fractionOf(-b));
  if (![...xs, ...ys].every(Number.isFinite)) return false;
  return xs.slice(2).every((_, i) => {
    const after = multiplyFractions(difference(ys[i + 2], ys[i + 1]), difference(xs[i + 1], xs[i]));
    const before = multiplyFractions(difference(ys[i], ys[i + 1]), difference(xs[i + 2], xs[i + 1]));
    return BigInt(sign) * addFractions(after, before).top >= 0n;
  });
}
