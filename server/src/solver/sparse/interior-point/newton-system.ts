import { Ldl, FactorShape } from "../algebra/ldl";
import { integers } from "../algebra/lists";
import { Refinement, type Preconditioned } from "../algebra/refinement";
import { layOut } from "../algebra/saddle-order";
import type { FiniteProblem } from "../finite-problem";
import { WIDE } from "../functions/gradients";
import { NONE } from "../../../../kernel/codes";

/** Of the factor, at 16 bytes each. */
const MOST_ENTRIES = 6e7;
// The factor is that of a matrix with these on its diagonal, at least. Refinement takes their effect out again.
const LEAST_DIAGONAL = 1e-11;
const LEAST_ROW_DIAGONAL = 1e-13;

/**
 * [H + shift·I, Jᵀ; J, −E], for a step in the columns and then in the multipliers. A short inequality is eliminated
 * beforehand, which adds its JᵀE⁻¹J to H. A short equality adds its JᵀJ as well, which changes no solution but gives its
 * variables their pivots.
 */
export class NewtonSystem implements Preconditioned {
  /** E: per row, slack over multiplier, or 0. */
  readonly ratios: Float64Array;
  /** The multiplications of one factorisation; infinite if the factor does not fit in memory. */
  readonly work: number;
  private shift = 0;
  /** Per row, its place in the factored matrix, or NONE if it is eliminated. */
  private readonly nodes: Int32Array;
  /** Per row, the weight of its JᵀJ in H. */
  private readonly weights: Float64Array;
  /** Where the entries begin of each of the Hessian's products, each row's JᵀJ, and each row that is kept. */
  private readonly productEntries: Int32Array;
  private readonly squareEntries: Int32Array;
  private readonly rowEntries: Int32Array;
  private readonly places: Int32Array;
  private readonly ranks: Int32Array;
  private readonly shape: FactorShape;
  private readonly values: Float64Array;
  private readonly reduced: Float64Array;
  private readonly permuted: Float64Array;
  private readonly refinement: Refinement;
  private ldl?: Ldl;

  constructor(
    private readonly finite: FiniteProblem,
    readonly checkpoint: () => void,
  ) {
    const { gradients, vectors, columnCount, rowCount, firstInequality, firstLift } = finite;
    const { left, right } = gradients.hessian;
    const isShort = (row: number) => gradients.lengthOf(vectors[row]) <= WIDE;
    const kept: number[] = [];
    this.nodes = vectors.map((_, row) =>
      row >= firstInequality && isShort(row) ? NONE : columnCount + kept.push(row) - 1,
    );
    const entries = new EntryList(finite);
    this.productEntries = left.map((a, k) => entries.addProduct(a, right[k]));
    checkpoint();
    this.squareEntries = vectors.map((a, row) => (isShort(row) ? entries.addProduct(a, a) : NONE));
    this.rowEntries = vectors.map((a, row) =>
      this.nodes[row] === NONE ? NONE : entries.addRow(this.nodes[row], a),
    );
    checkpoint();

    const size = columnCount + kept.length;
    const awaits = (node: number, column: number) => {
      const row = kept[node - columnCount];
      return row < firstInequality || (row >= firstLift && column === columnCount - rowCount + row);
    };
    const given = { rows: entries.rows.finish(), columns: entries.columns.finish() };
    const { ranks, matrix, places } = layOut(size, columnCount, given, awaits, checkpoint);
    [this.ranks, this.places] = [ranks, places];
    this.shape = new FactorShape(matrix, MOST_ENTRIES);
    this.work = this.shape.work;
    this.values = new Float64Array(size + matrix.entries.length);
    [this.ratios, this.weights] = [new Float64Array(rowCount), new Float64Array(rowCount)];
    [this.reduced, this.permuted] = [new Float64Array(size), new Float64Array(size)];
    this.refinement = new Refinement(this, columnCount + rowCount, checkpoint);
  }

  /** Returns whether the matrix has the inertia of a minimum: H is positive on the null space of the rows. */
  factor(shift: number): boolean {
    const { finite, values, ranks, nodes, ratios, weights, places } = this;
    const { gradients, vectors, scales, columnCount, units } = finite;
    const { hessian } = gradients;
    this.shift = shift;
    values.fill(0);
    for (let k = 0; k < hessian.weights.length; k++)
      this.addProduct(this.productEntries[k], hessian.weights[k], hessian.left[k], hessian.right[k]);
    for (let row = 0; row < vectors.length; row++) {
      const vector = vectors[row];
      const isShort = this.squareEntries[row] !== NONE;
      weights[row] = nodes[row] === NONE ? 1 / ratios[row] : Number(isShort && ratios[row] === 0);
      if (isShort) this.addProduct(this.squareEntries[row], weights[row] * scales[row] ** 2, vector, vector);
      if (nodes[row] === NONE) continue;
      values[ranks[nodes[row]]] = -Math.max(ratios[row], LEAST_ROW_DIAGONAL);
      for (let k = gradients.starts[vector], at = this.rowEntries[row]; k < gradients.starts[vector + 1]; k++)
        values[places[at++]] = scales[row] * gradients.values[k];
    }
    for (let j = 0; j < columnCount; j++) {
      const diagonal = values[ranks[j]] + (j < units.length ? shift : 0);
      values[ranks[j]] = Math.abs(diagonal) < LEAST_DIAGONAL ? LEAST_DIAGONAL : diagonal;
    }
    this.checkpoint();
    this.ldl ??= new Ldl(this.shape, this.expectedSigns(), this.checkpoint);
    const { isConvex, kind } = finite.functions.problem;
    return this.ldl.factor(values, kind === "linear" || (isConvex && columnCount === units.length));
  }

  /** To a residual of this length, if it can. */
  solve(given: Float64Array, solution: Float64Array, tolerance: number): void {
    this.refinement.solve(given, solution, tolerance);
  }

  /** From the gradients themselves, whose products cancel less than the entries of the matrix would. */
  multiply(step: Float64Array, result: Float64Array): void {
    const { ratios, shift } = this;
    const { gradients, vectors, scales, columnCount, units } = this.finite;
    const { left, right, weights } = gradients.hessian;
    for (let j = 0; j < columnCount; j++) result[j] = j < units.length ? shift * step[j] : 0;
    for (let k = 0; k < weights.length; k++) {
      const weight = left[k] === right[k] ? weights[k] : weights[k] / 2;
      if (weight === 0) continue;
      gradients.addTo(result, weight * gradients.dot(right[k], step), left[k]);
      if (left[k] !== right[k]) gradients.addTo(result, weight * gradients.dot(left[k], step), right[k]);
    }
    for (let row = 0; row < vectors.length; row++) {
      const change = step[columnCount + row];
      gradients.addTo(result, scales[row] * change, vectors[row]);
      result[columnCount + row] = scales[row] * gradients.dot(vectors[row], step) - ratios[row] * change;
    }
  }

  solveRoughly(given: Float64Array, step: Float64Array): void {
    const { reduced, permuted, ranks, nodes, weights } = this;
    const { gradients, vectors, scales, columnCount } = this.finite;
    reduced.set(given.subarray(0, columnCount));
    for (let row = 0; row < vectors.length; row++) {
      const entry = given[columnCount + row];
      if (nodes[row] !== NONE) reduced[nodes[row]] = entry;
      if (weights[row] !== 0) gradients.addTo(reduced, weights[row] * scales[row] * entry, vectors[row]);
    }
    for (let i = 0; i < ranks.length; i++) permuted[ranks[i]] = reduced[i];
    this.ldl?.solve(permuted);
    for (let j = 0; j < columnCount; j++) step[j] = permuted[ranks[j]];
    for (let row = 0; row < vectors.length; row++)
      step[columnCount + row] =
        nodes[row] === NONE
          ? weights[row] * (scales[row] * gradients.dot(vectors[row], step) - given[columnCount + row])
          : permuted[ranks[nodes[row]]];
  }

  private expectedSigns(): Int8Array {
    const signs = new Int8Array(this.ranks.length);
    this.ranks.forEach((rank, node) => (signs[rank] = node < this.finite.columnCount ? 1 : -1));
    return signs;
  }

  /** In the order of `EntryList.addProduct`. */
  private addProduct(at: number, weight: number, a: number, b: number): void {
    const { values, places } = this;
    const { starts, columns, values: slopes } = this.finite.gradients;
    if (weight === 0) return;
    for (let p = starts[a]; p < starts[a + 1]; p++) {
      const factor = weight * slopes[p];
      if (a === b) for (let q = starts[a]; q <= p; q++) values[places[at++]] += factor * slopes[q];
      else
        for (let q = starts[b]; q < starts[b + 1]; q++)
          values[places[at++]] += factor * slopes[q] * (columns[p] === columns[q] ? 1 : 0.5);
    }
  }
}

/** Where the terms of the matrix have entries. Each method returns the number of its first. */
class EntryList {
  readonly rows = integers();
  readonly columns = integers();
  private lastSquare = NONE;
  private lastSquareAt = NONE;

  constructor(private readonly finite: FiniteProblem) {}

  /** The points of one condition have the same variables, and so share their entries. */
  addProduct(a: number, b: number): number {
    const { starts, columns } = this.finite.gradients;
    const first = this.rows.length;
    if (a === b && this.lastSquare !== NONE && this.areAlike(a, this.lastSquare)) return this.lastSquareAt;
    if (a === b) [this.lastSquare, this.lastSquareAt] = [a, first];
    for (let p = starts[a]; p < starts[a + 1]; p++)
      for (let q = starts[b]; q < (a === b ? p + 1 : starts[b + 1]); q++) this.add(columns[p], columns[q]);
    return first;
  }

  addRow(node: number, vector: number): number {
    const { starts, columns } = this.finite.gradients;
    const first = this.rows.length;
    for (let k = starts[vector]; k < starts[vector + 1]; k++) this.add(node, columns[k]);
    return first;
  }

  private add(row: number, column: number): void {
    this.rows.push(row);
    this.columns.push(column);
  }

  private areAlike(a: number, b: number): boolean {
    const { gradients } = this.finite;
    const { starts, columns } = gradients;
    const length = gradients.lengthOf(a);
    if (length !== gradients.lengthOf(b)) return false;
    for (let k = 0; k < length; k++) if (columns[starts[a] + k] !== columns[starts[b] + k]) return false;
    return true;
  }
}
