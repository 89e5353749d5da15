// Quadratics that are not written as sums of squares, such as a variance with its covariance matrix.

import type { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import * as fractions from "../arithmetic/fractions";
import { ONE, add, divide, exactly, multiply, type Interval } from "../arithmetic/interval";
import { definiteness, type SparseMatrix } from "./semidefinite";
import { holdsThroughout, rangeOn, type Domain } from "./signs";

// Exact elimination is slow.
const MOST_EXACT_VARIABLES = 40;

/** Whether `sign` times the terms of degree 2 in a sum is convex. Its terms of higher degree are passed over. */
export function hasConvexQuadraticPart(domain: Domain, sum: NodeId, sign: number): boolean {
  return isSemidefinite(domain, sum, (field) => new QuadraticForm(domain.graph, field, false).of(sum, sign));
}

/** Whether a quadratic is never negative for any x, which makes its square root a norm of affine functions. */
export function isSumOfSquares(domain: Domain, node: NodeId): boolean {
  return isSemidefinite(domain, node, (field) => new QuadraticForm(domain.graph, field, true).of(node, 1));
}

type MatrixBuilder = <T>(field: Field<T>) => SparseMatrix<T> | undefined;

function isSemidefinite(domain: Domain, node: NodeId, build: MatrixBuilder): boolean {
  return holdsThroughout(domain, node, (part) => {
    const enclosure = build(intervalsOn(part));
    if (!enclosure) return false;
    const verdict = definiteness(enclosure);
    if (verdict !== undefined || enclosure.length > MOST_EXACT_VARIABLES) return verdict;
    const exact = build(fractionsOf(domain.graph));
    const zero = fractions.fractionOf(0);
    return (
      exact && fractions.isExactlySemidefinite(exact.map((row) => exact.map((_, j) => row.get(j) ?? zero)))
    );
  });
}

/** The numbers in which a matrix is worked out. */
interface Field<T> {
  of(value: number): T;
  /** The value of a node without variables, where this field can hold it. */
  valueOf(id: NodeId): T | undefined;
  add(a: T, b: T): T;
  multiply(a: T, b: T): T;
  invert(a: T): T | undefined;
  isZero(a: T): boolean;
}

function intervalsOn(domain: Domain): Field<Interval> {
  return {
    of: exactly,
    valueOf: (id) => rangeOn(domain, id),
    add,
    multiply,
    invert: (a) => divide(ONE, a),
    isZero: ({ low, high }) => low === 0 && high === 0,
  };
}

function fractionsOf(graph: Graph): Field<fractions.Fraction> {
  return {
    of: fractions.fractionOf,
    valueOf(id) {
      const value = graph.valueOf(id) ?? NaN;
      return Number.isFinite(value) ? fractions.fractionOf(value) : undefined;
    },
    add: fractions.addFractions,
    multiply: fractions.multiplyFractions,
    invert: fractions.invertFraction,
    isZero: ({ top }) => top === 0n,
  };
}

/** The key of the constant term among the variables' ids. */
const CONSTANT = -1;

/** Works out twice the matrix of a quadratic in x, or if `isHomogeneous` in (x, 1). */
class QuadraticForm<T> {
  private readonly entries = new Map<number, Map<number, T>>();
  private readonly affineForms = new Map<NodeId, Map<number, T> | undefined>();

  constructor(
    private readonly graph: Graph,
    private readonly field: Field<T>,
    private readonly isHomogeneous: boolean,
  ) {}

  /** Without the rows and columns that are 0. */
  of(root: NodeId, sign: number): SparseMatrix<T> | undefined {
    const { graph, field } = this;
    const terms = this.termsOf(root, field.of(sign), 2);
    if (!terms) return undefined;
    for (const [id, weight] of terms) {
      const node = graph.nodes[id];
      if (graph.degree(id) > 2 || (graph.degree(id) < 2 && !this.isHomogeneous)) continue;
      if (graph.degree(id) === 2 && node.kind !== "binary") return undefined;
      const [left, right] =
        graph.degree(id) === 2 && node.kind === "binary"
          ? [this.affineForm(node.left), this.affineForm(node.operator === "^" ? node.left : node.right)]
          : [this.affineForm(id), new Map([[CONSTANT, field.of(1)]])];
      if (!left || !right) return undefined;
      for (const [i, a] of left)
        for (const [j, b] of right) this.addPair(i, j, field.multiply(weight, field.multiply(a, b)));
    }
    const rows = [...this.entries]
      .map(([i, row]) => [i, [...row].filter(([, entry]) => !field.isZero(entry))] as const)
      .filter(([, row]) => row.length > 0);
    const places = new Map(rows.map(([i], place) => [i, place]));
    return rows.map(([, row]) => new Map(row.map(([j, entry]) => [places.get(j) ?? -1, entry])));
  }

  private addPair(i: number, j: number, value: T): void {
    for (const key of [i, j]) if (!this.entries.has(key)) this.entries.set(key, new Map());
    this.accumulate(this.entries.get(i)!, j, value);
    this.accumulate(this.entries.get(j)!, i, value);
  }

  private affineForm(root: NodeId): Map<number, T> | undefined {
    if (!this.affineForms.has(root)) this.affineForms.set(root, this.coefficientsOf(root));
    return this.affineForms.get(root);
  }

  private coefficientsOf(root: NodeId): Map<number, T> | undefined {
    const { graph, field } = this;
    const terms = this.termsOf(root, field.of(1), 1);
    if (!terms) return undefined;
    const form = new Map<number, T>();
    for (const [id, weight] of terms) {
      const node = graph.nodes[id];
      if (node.kind === "variable") form.set(node.id, weight);
      else if (graph.degree(id) > 0) return undefined;
      else if (this.isHomogeneous) {
        const value = field.valueOf(id);
        if (value === undefined) return undefined;
        this.accumulate(form, CONSTANT, field.multiply(weight, value));
      }
    }
    return form;
  }

  /** A sum's terms with their weights. Terms of less than the given degree are not taken apart. */
  private termsOf(root: NodeId, factor: T, degree: number): Map<NodeId, T> | undefined {
    const { graph, field } = this;
    const isTerm = (id: NodeId) => graph.degree(id) < degree || !isLinearStep(graph, id);
    const weights = new Map([[root, factor]]);
    for (const id of graph.reach([root], isTerm).reverse()) {
      const node = graph.nodes[id];
      const weight = weights.get(id);
      if (weight === undefined || isTerm(id) || node.kind !== "binary") continue;
      weights.delete(id);
      const { operator, left, right } = node;
      if (operator === "+" || operator === "-") {
        this.accumulate(weights, left, weight);
        this.accumulate(weights, right, operator === "+" ? weight : field.multiply(weight, field.of(-1)));
        continue;
      }
      const [term, fixed] = graph.degree(right) === 0 ? [left, right] : [right, left];
      const value = field.valueOf(fixed);
      const scale = operator === "/" && value !== undefined ? field.invert(value) : value;
      if (scale === undefined) return undefined;
      this.accumulate(weights, term, field.multiply(weight, scale));
    }
    return weights;
  }

  private accumulate(sums: Map<number, T>, key: number, value: T): void {
    const sum = sums.get(key);
    sums.set(key, sum === undefined ? value : this.field.add(sum, value));
  }
}

/** Whether a node is a sum, a difference, or a multiple by something free of the variables. */
export function isLinearStep(graph: Graph, id: NodeId): boolean {
  const node = graph.nodes[id];
  if (node.kind !== "binary" || (graph.degree(id) > 1 && graph.integrals.has(id))) return false;
  const { operator, left, right } = node;
  if (operator === "*") return graph.degree(left) === 0 || graph.degree(right) === 0;
  return operator === "/" ? graph.degree(right) === 0 : operator === "+" || operator === "-";
}
