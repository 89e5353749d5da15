import { Kind } from "../codes";
import { Peak } from "../generated/records";
import { Problem } from "../problem/problem";
import { addHessian, linearise, mixedDerivatives } from "../tape/derivatives";
import { addScaled, addScaledAt, blank, maxNorm, EMPTY, Vector, zeros } from "../vectors";
import { Row } from "./finite-problem";
import { packPoints, runsOf } from "./linearise";

/** ∇²f + Σ λ∇²ₓg, without the reduction terms; empty where it is 0 throughout. `addHessian` explains the `directions`. */
export function lagrangianHessian(
  problem: Problem,
  x: Vector,
  all: Row[],
  directions: Vector = EMPTY,
): Vector {
  if (problem.kind === Kind.Linear) return EMPTY;
  const hessian = zeros(x.length * x.length);
  if (problem.hasCurvedObjective) addHessian(problem.f, x, EMPTY, [1], problem.curved, hessian, directions);
  const rows: Row[] = [];
  for (let j = 0; j < all.length; j++)
    if (all[j].multiplier > 0 && !all[j].condition.isLinear) rows.push(all[j]);
  const runs = runsOf(rows);
  for (let r = 0; r < runs.length; r++) {
    const weights = blank(runs[r].length);
    for (let j = 0; j < weights.length; j++) weights[j] = runs[r][j].multiplier;
    addHessian(runs[r][0].condition.g, x, packPoints(runs[r]), weights, problem.curved, hessian, directions);
  }
  const carriage = directions.length > 0 ? zeros(hessian.length) : hessian;
  for (let j = 0; j < rows.length; j++) {
    const peak = rows[j].peak;
    if (peak && peak.carriers.length > 0) addCarriage(carriage, x, problem.curved, rows[j], peak);
  }
  for (let at = 0, n = x.length; at < directions.length; at++)
    addScaledAt(hessian, at - (at % n), directions[at], carriage, (at % n) * n, n);
  for (let i = 0; i < hessian.length; i++) if (!isFinite(hessian[i])) hessian[i] = 0;
  return hessian;
}

/**
 * Vectors b with Σ b·bᵀ = −Σ λ·g_xω g_ωω⁻¹ g_ωx: the curvature that the reduced constraints gain because their
 * maximisers move with x. They stay apart so that an ill-conditioned basis can be changed before they are squared.
 */
export function reductionTerms(x: Vector, all: Row[]): Vector[] {
  const terms: Vector[] = [];
  const rows: Row[] = [];
  for (let j = 0; j < all.length; j++) {
    const peak = all[j].peak;
    if (all[j].multiplier > 0 && peak && peak.freedom.length > 0 && peak.carriers.length === 0)
      rows.push(all[j]);
  }
  const runs = runsOf(rows);
  for (let r = 0; r < runs.length; r++) {
    const run = runs[r];
    const d = run[0].at.length;
    const mixed = mixedDerivatives(run[0].condition.g, x, packPoints(run));
    for (let j = 0; j < run.length; j++) {
      const freedom = run[j].peak!.freedom;
      for (let v = 0; v < freedom.length; v += d) {
        const term = zeros(x.length);
        addCombination(term, mixed, j * d, d, freedom, v, Math.sqrt(run[j].multiplier));
        if (maxNorm(term) < Infinity) terms.push(term);
      }
    }
  }
  return terms;
}

/**
 * The same for a maximiser on moving kinks. With L = g + Σ weight·h, P the kinks' shift of ω per change of x, and
 * N = L_ωx + L_ωω P, the reduced constraint has the Hessian L_xx + L_xω P + PᵀN + Σ (vᵀN)ᵀ(vᵀN).
 */
function addCarriage(hessian: Vector, x: Vector, curved: Vector, row: Row, peak: Peak): void {
  const n = x.length;
  const d = row.at.length;
  const mixed = mixedDerivatives(row.condition.g, x, row.at);
  const shifts = zeros(d * n);
  for (let k = 0; k < peak.carriers.length; k++) {
    const carrier = peak.carriers[k];
    const h = row.condition.kinks[carrier.kink].h;
    addHessian(h, x, row.at, [row.multiplier * carrier.weight], curved, hessian);
    addScaled(mixed, carrier.weight, mixedDerivatives(h, x, row.at));
    const gradient = linearise(h, x, row.at)[0].gradient;
    for (let i = 0; i < d; i++) addScaledAt(shifts, i * n, carrier.shift[i], gradient, 0, n);
  }
  const totals = zeros(d * n);
  addScaled(totals, 1, mixed);
  for (let i = 0; i < d; i++) {
    for (let k = 0; k < d; k++) addScaledAt(totals, i * n, peak.curvature[i * d + k], shifts, k * n, n);
    addProduct(hessian, n, row.multiplier, mixed, shifts, i * n);
    addProduct(hessian, n, row.multiplier, shifts, totals, i * n);
  }
  for (let v = 0; v < peak.freedom.length; v += d) {
    const term = zeros(n);
    addCombination(term, totals, 0, d, peak.freedom, v, 1);
    addProduct(hessian, n, row.multiplier, term, term, 0);
  }
}

/** matrix += weight·a·bᵀ, for the vectors that begin at `at`. */
function addProduct(matrix: Vector, n: i32, weight: f64, a: Vector, b: Vector, at: i32): void {
  for (let i = 0; i < n; i++) addScaledAt(matrix, i * n, weight * a[at + i], b, at, n);
}

/** sum += factor·Σ weights[at + k]·(row `first` + k of the matrix), over k below `count`. */
function addCombination(
  sum: Vector,
  matrix: Vector,
  first: i32,
  count: i32,
  weights: Vector,
  at: i32,
  factor: f64,
): void {
  for (let k = 0; k < count; k++)
    addScaledAt(sum, 0, factor * weights[at + k], matrix, (first + k) * sum.length, sum.length);
}
