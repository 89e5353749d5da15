// Rigorous integration: the interval is divided into cells, and the integrand's Taylor model on each is integrated.

import type { NodeId } from "../../expression/node";
import {
  ENTIRE,
  absolute,
  divide,
  exactly,
  interval,
  middleOf,
  multiply,
  subtract,
  type Interval,
} from "../../proof/arithmetic/interval";
import { UNIT, addDown, addUp } from "../../proof/arithmetic/rounding";
import { UNKNOWN } from "../../proof/arithmetic/series";
import { TaylorModel, add, constant, fromInterval, radiusOf } from "../../proof/arithmetic/taylor";
import { differentiate } from "../derivative";
import type { Folding } from "../folding";
import { asPiecewise } from "../pieces";
import type { Knots } from "../quadrature/knots";
import { Models, type Surroundings } from "./models";
import { meanFromEnd } from "./singular-end";

interface Cell {
  readonly side: Interval;
  /** The integral of each root over it, as a function of the outer indices. */
  readonly parts: readonly TaylorModel[];
  /** Their largest error, as a multiple of its aim. */
  readonly excess: number;
  isFinal?: boolean;
}

/** A cell whose error is within this factor of that at its centre gains nothing by division. */
const NEARLY_BEST = 16;
/** A cell below this share of the interval may leave a domain. Ends such as that of √(r² − s²) are rounded either way. */
const SLIVER = 2 ** -44;
/** The least share of the interval that a cell has, and that one without a bound has. */
const [FINEST, FINEST_UNBOUNDED] = [1e-200, 1e-30];
const SHARE_AT_ZERO = 1 / 8;
const DEEPEST_ZERO = 4;

/** The integrals of some functions over one index. Other indices may run over a box, along the axes from 1. */
export class Cells {
  private readonly models: Models;
  private readonly atEnd: Models;
  private readonly derivatives = new Map<string, { node: NodeId; models: Models }>();
  private readonly ends: Set<number>;
  private readonly length: number;
  private outer: readonly Interval[] = [];
  private aims: readonly number[] = [];

  constructor(
    private readonly g: Folding,
    private readonly roots: readonly NodeId[],
    /** That of the integrals first. */
    private readonly indices: readonly NodeId[],
    private readonly knots: Knots,
    private readonly surroundings: Surroundings,
  ) {
    this.models = new Models(g.graph, roots, indices, surroundings);
    this.atEnd = new Models(g.graph, roots, indices, surroundings);
    const { cuts } = knots;
    this.ends = new Set(cuts);
    this.length = cuts[cuts.length - 1] - cuts[0];
  }

  get work(): number {
    return this.models.work + this.atEnd.work;
  }

  /** Divides the cells until each integral's error is at most its aim, or `mostWork` is done, or nothing more is gained. */
  integrate(
    outer: readonly Interval[],
    aims: readonly number[],
    mostWork: number,
  ): { integrals: TaylorModel[]; cuts: number[] } {
    [this.outer, this.aims] = [outer, aims];
    const limit = this.work + mostWork;
    let cells = this.firstSides().map((side) => this.cellOn(side));
    for (let known = 0; cells.length > known && this.work < limit;) {
      known = cells.length;
      const settled = cells.reduce((sum, { isFinal, excess }) => sum + (isFinal ? excess : 0), 0);
      const share = Math.max(1, settled) / known;
      if (settled === Infinity || cells.reduce((sum, { excess }) => sum + excess, 0) <= 1) break;
      cells = cells.flatMap((cell) =>
        cell.isFinal || cell.excess <= share || this.work > limit ? [cell] : this.divided(cell),
      );
    }
    const integrals = this.roots.map((_, k) => sumOf(cells.map(({ parts }) => parts[k])));
    return { integrals, cuts: cells.map(({ side }) => side.low) };
  }

  /** A jump at a knot is known only to rounding, so it gets a sliver of its own on either side. */
  private firstSides(): Interval[] {
    const { cuts, jumps } = this.knots;
    const places = cuts.flatMap((cut, k) => {
      const margin = Number(jumps.has(cut)) * 2 * Number.EPSILON * Math.abs(cut);
      return k === 0 || k === cuts.length - 1 || margin === 0 ? [cut] : [cut - margin, cut, cut + margin];
    });
    return places.slice(1).map((high, k) => interval(places[k], high));
  }

  private divided(cell: Cell): Cell[] {
    const { low, high } = cell.side;
    // Numbers are dense at 0, so a singularity there takes many divisions.
    const isAtZero = (low === 0 || high === 0) && high - low < this.length / 64;
    const middle = low < 0 && high > 0 ? 0 : isAtZero ? SHARE_AT_ZERO * (low + high) : middleOf(cell.side);
    const centre = this.models.over([exactly(middle), ...this.outer]);
    const best = Math.max(
      ...this.roots.map((root, k) => ((high - low) * centre.modelOf(root).error) / this.aims[k]),
    );
    // An infinite error at the centre may be a pole there, unless the outer box is to blame.
    const isHopeless = best < Infinity ? cell.excess <= NEARLY_BEST * best : this.outer.length > 0;
    cell.isFinal =
      isHopeless ||
      !(low < middle && middle < high) ||
      high - low < (cell.excess < Infinity ? FINEST : FINEST_UNBOUNDED) * this.length;
    if (cell.isFinal) return [cell];
    if (middle === 0) this.ends.add(0);
    return [this.cellOn(interval(low, middle)), this.cellOn(interval(middle, high))];
  }

  private cellOn(side: Interval): Cell {
    const models = this.models.over([side, ...this.outer]);
    const isSliver = side.high - side.low <= SLIVER * Math.max(this.length, -side.low, side.high);
    const parts = this.roots.map((root) => {
      if (models.mayBeUndefined(root) && !isSliver) return UNKNOWN;
      const model = models.modelOf(root);
      return model.error < Infinity ? integrated(model, side) : fromInterval(this.fromEnd(root, side));
    });
    const excess = Math.max(
      ...parts.map(({ error }, k) => (error < Infinity ? error / this.aims[k] : Infinity)),
    );
    return { side, parts, excess };
  }

  private fromEnd(root: NodeId, side: Interval): Interval {
    const { outer } = this;
    const [at, other] = this.ends.has(side.low) ? [side.low, side.high] : [side.high, side.low];
    if (!this.ends.has(at)) return ENTIRE;
    const step = subtract(exactly(other), exactly(at));
    const { rangeOf } = this.atEnd.over([exactly(at), ...outer]);
    const zeroOf = (id: NodeId) => {
      if (!isZero(rangeOf(id)) || !isSmooth(this.g, id)) return undefined;
      let order = 1;
      while (order < DEEPEST_ZERO && isZero(this.derivativeOn(id, order, exactly(at)))) order++;
      let factor = this.derivativeOn(id, order, side);
      for (let k = 1; k <= order; k++) factor = divide(multiply(factor, step), exactly(k));
      return { factor, order };
    };
    return multiply(meanFromEnd(this.models, root, zeroOf), absolute(step));
  }

  private derivativeOn(id: NodeId, order: number, side: Interval): Interval {
    const { g, indices, derivatives } = this;
    const key = `${id} ${order}`;
    if (!derivatives.has(key)) {
      const node = differentiate(g.graph, id, indices[0], order);
      derivatives.set(key, { node, models: new Models(g.graph, [node], indices, this.surroundings) });
    }
    const { node, models } = derivatives.get(key)!;
    return models.over([side, ...this.outer]).rangeOf(node);
  }
}

function isZero({ low, high }: Interval): boolean {
  return low === 0 && high === 0;
}

/** Whether Taylor's theorem applies wherever the derivatives are bounded. */
function isSmooth(g: Folding, root: NodeId): boolean {
  return g.graph.reach([root]).every((id) => !g.graph.integrals.has(id) && !asPiecewise(g, id));
}

/** Integrates along axis 0. The model's own side may be longer than `side`, by rounding. */
function integrated(model: TaylorModel, side: Interval): TaylorModel {
  const radius = radiusOf(side);
  const { face, fibres } = model.basis.along(0);
  const coefficients = face.zeros();
  fibres.forEach((places, j) => {
    for (let power = (places.length - 1) & ~1; power >= 0; power -= 2)
      coefficients[j] += model.coefficients[places[power]] / (power + 1);
    coefficients[j] *= 2 * radius;
  });
  const overhang = addUp(2 * radius, -addDown(side.high, -side.low));
  const rounding = (model.basis.degree / 2 + 2) * UNIT * model.norm;
  return new TaylorModel(face, coefficients, 2 * radius * (model.error + rounding) + overhang * model.norm);
}

/** By halves, so that rounding grows with the logarithm of the number of terms. */
function sumOf(terms: readonly TaylorModel[]): TaylorModel {
  if (terms.length <= 1) return terms[0] ?? constant(0);
  return add(sumOf(terms.slice(0, terms.length >> 1)), sumOf(terms.slice(terms.length >> 1)));
}
