// Rigorous integration: the interval is divided into cells, and the integrand's Taylor model on each is integrated.

import type { NodeId } from "../../expression/node";
import {
  ENTIRE,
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
const SHARE_AT_ZERO = 1 / 8;

/** The integrals of some functions over one index. Other indices may run over a box, along the axes from 1. */
export class Cells {
  private readonly models: Models;
  private readonly atEnd: Models;
  private readonly slopes = new Map<NodeId, Models>();
  private readonly ends: Set<number>;
  private readonly length: number;
  private outer: readonly Interval[] = [];
  private aims: readonly number[] = [];

  constructor(
    private readonly g: Folding,
    private readonly roots: readonly NodeId[],
    /** That of the integrals first. */
    private readonly indices: readonly NodeId[],
    /** The ends of the interval, and the knots between them. */
    private readonly cuts: readonly number[],
    private readonly surroundings: Surroundings,
  ) {
    this.models = new Models(g.graph, roots, indices, surroundings);
    this.atEnd = new Models(g.graph, roots, indices, surroundings);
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
    const { cuts } = this;
    const places = cuts.flatMap((cut, k) => {
      const margin = 2 * Number.EPSILON * Math.abs(cut);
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
    cell.isFinal = isHopeless || !(low < middle && middle < high) || high - low < 1e-280;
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
    const { g, indices, outer, slopes } = this;
    const [at, other] = this.ends.has(side.low) ? [side.low, side.high] : [side.high, side.low];
    if (!this.ends.has(at)) return ENTIRE;
    const { rangeOf } = this.atEnd.over([exactly(at), ...outer]);
    const mean = meanFromEnd(this.models, root, {
      step: subtract(exactly(other), exactly(at)),
      vanishes: (id) => rangeOf(id).low === 0 && rangeOf(id).high === 0,
      slopeOf: (id) => {
        if (!isContinuous(g, id)) return ENTIRE;
        const slope = differentiate(g.graph, id, indices[0]);
        if (!slopes.has(id)) slopes.set(id, new Models(g.graph, [slope], indices, this.surroundings));
        return slopes
          .get(id)!
          .over([side, ...outer])
          .rangeOf(slope);
      },
    });
    return multiply(mean, subtract(exactly(side.high), exactly(side.low)));
  }
}

/** Whether the mean value theorem applies wherever the slope is bounded. */
function isContinuous(g: Folding, root: NodeId): boolean {
  return g.graph
    .reach([root])
    .every(
      (id) =>
        g.graph.nodes[id].kind !== "select" && !g.graph.integrals.has(id) && !asPiecewise(g, id)?.mayJump,
    );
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
