// In intervals a three-term recurrence blows up. So Chebyshev's runs in plain numbers here, and its errors are bounded
// by how they really spread. Each of Gegenbauer's polynomials is a weighted mean of Chebyshev's.
import { Basis } from "./basis";
import { rangeBySeries, type BuiltinEnclosure } from "./builtin-enclosure";
import { analytic } from "./function-models";
import { WITHIN_ONE, exactly, hull, interval, magnitude, negate, type Interval } from "./interval";
import { UNIT, addUp } from "./rounding";
import { MOST_TERMS, NEGLIGIBLE, type Series } from "./series";
import { TaylorModel, inflate, trim } from "./taylor";

/** T₀, T₁, ... of centre + radius·v as polynomials in v, made as far as they are asked for. */
class ChebyshevTable {
  private readonly rows: number[][];
  /** What rounding and truncation added in the step to each row. */
  private readonly defects = [0, 0];
  private readonly errors = [0, 0];
  /** A defect reaches the row m steps on times Uₘ(x). That is at most min(m + 1, `amplitude`)·`growth`ᵐ. */
  private readonly amplitude: number;
  private readonly growth: number;
  private readonly spreads = [1];

  constructor(
    readonly centre: number,
    readonly radius: number,
  ) {
    this.rows = [[1], radius === 0 ? [centre] : [centre, radius]];
    const far = addUp(Math.abs(centre), radius);
    const root = Math.sqrt(Math.abs((1 - far) * (1 + far)));
    this.growth = far > 1 ? inflate(far + root) : 1;
    this.amplitude = far > 1 ? Infinity : inflate(1 / root);
  }

  row(degree: number): { terms: readonly number[]; error: number } {
    while (this.rows.length <= degree) this.extend();
    return { terms: this.rows[degree], error: this.errors[degree] };
  }

  private extend(): void {
    const { rows, centre, radius, defects, spreads } = this;
    const n = rows.length;
    const [older, old] = [rows[n - 2], rows[n - 1]];
    const row: number[] = [];
    let defect = 0;
    for (let k = 0; k < old.length + (radius === 0 ? 0 : 1); k++) {
      const level = k < old.length ? 2 * centre * old[k] : 0;
      const raised = k > 0 ? 2 * radius * old[k - 1] : 0;
      const term = level + raised - (k < older.length ? older[k] : 0);
      defect += UNIT * (2 * (Math.abs(level) + Math.abs(raised)) + Math.abs(term));
      if (k < MOST_TERMS) row.push(term);
      else defect += Math.abs(term);
    }
    rows.push(row);
    defects.push(defect);
    spreads.push(Math.min(n, this.amplitude) * this.growth ** (n - 1));
    let error = 0;
    for (let j = 2; j <= n; j++) error += defects[j] * spreads[n - j];
    this.errors.push(error);
  }
}

// The terms of a sum ask for the same few boxes, one degree after another.
const MOST_TABLES = 8;
const tables: ChebyshevTable[] = [];

function tableFor(centre: number, radius: number): ChebyshevTable {
  const known = tables.find((table) => table.centre === centre && table.radius === radius);
  if (known) return known;
  if (tables.unshift(new ChebyshevTable(centre, radius)) > MOST_TABLES) tables.pop();
  return tables[0];
}

/** The shares of T_degree, T_degree−2, ..., by Abramowitz and Stegun 22.3.12. They add up to 1. */
function sharesOf(degree: number, weight: number): number[] {
  if (weight === 0) return [1];
  const shares = [2];
  for (let j = 1; 2 * j <= degree; j++)
    shares.push(
      (shares[j - 1] * ((weight + 2 * j - 2) * (degree - j + 1))) / (j * (weight + 2 * (degree - j))),
    );
  if (degree % 2 === 0) shares[degree / 2] /= 2;
  const total = shares.reduce((a, b) => a + b);
  return shares.map((share) => share / total);
}

export function gegenbauerEnclosure(degree: number, weight: number): BuiltinEnclosure {
  const shares = sharesOf(degree, weight);
  const rounding = 6 * (shares.length - 1) * UNIT;
  const series: Series = (centre, radius) => {
    const table = tableFor(centre, radius);
    const sum = table.row(degree).terms.map(() => 0);
    let total = 0;
    shares.forEach((share, j) => {
      const { terms, error } = table.row(degree - 2 * j);
      let norm = 0;
      for (let k = 0; k < terms.length; k++) {
        sum[k] += share * terms[k];
        norm += Math.abs(terms[k]);
      }
      total += share * (error * (1 + rounding) + rounding * norm);
    });
    const model = new TaylorModel(Basis.line(0, sum.length - 1), sum, total);
    return trim(model, NEGLIGIBLE * model.norm);
  };
  /** From 1 on it rises from 1. */
  const beyond = (x: number) => interval(1, x === 1 ? 1 : rangeBySeries(series, exactly(x)).high);
  const image = (a: Interval) => {
    if (magnitude(a) <= 1) return WITHIN_ONE;
    const [left, right] = [beyond(Math.max(-a.low, 1)), beyond(Math.max(a.high, 1))];
    const whole = hull(hull(WITHIN_ONE, right), degree % 2 === 0 ? left : negate(left));
    return a.low >= 1 ? right : whole;
  };
  return { range: (a) => rangeBySeries(series, a, image(a)), model: analytic(series) };
}
