// If a function is analytic, with a modulus of at most M, within the ellipse of ρ around a panel of radius r, then Gauss's
// rule with n points errs by at most (64/15)·M·r·ρ^(2−2n)/(ρ² − 1): Trefethen, Approximation Theory and Approximation
// Practice, theorem 19.3. M may be crude, so plain intervals serve, for other indices too.

import type { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import { nodeRange } from "../../proof/arithmetic";
import { exactly, interval, magnitude, middleOf, type Interval } from "../../proof/arithmetic/interval";
import { Steps } from "../steps";
import { call, modulusOf, onAxis, operate, type Rectangle } from "./rectangles";

/** With n points the error is at most factor·ρ^(−2n). */
export interface Decay {
  readonly rho: number;
  readonly modulus: number;
  readonly factor: number;
}

const ELLIPSES = [1.7, 2.5, 4, 8, 20];
/** A slightly larger ellipse is covered, and the factor is raised as much, which makes up for all rounding here. */
const MARGIN = 1.001;
/** Plain intervals overestimate, so each other index is divided into so many parts, by the number of those. */
const PARTS = [1, 12, 4, 2];
/** In evaluations of one node in doubles. */
const RECTANGLE_WORK = 15;

/** Undefined where the box is unbounded, or has too many sides. */
export function partsOfBox(whole: readonly Interval[]): Interval[][] | undefined {
  const count = PARTS.at(whole.length);
  if (!count || whole.some(({ low, high }) => high - low === Infinity)) return undefined;
  let boxes: Interval[][] = [[]];
  for (const { low, high } of whole) {
    const endOf = (k: number) => (k === count ? high : low + ((high - low) * k) / count);
    const sides = Array.from({ length: count }, (_, k) => interval(endOf(k), endOf(k + 1)));
    boxes = boxes.flatMap((box) => sides.map((side) => [...box, side]));
  }
  return boxes;
}

export class Ellipses {
  work = 0;
  private readonly steps: Steps;
  private readonly isComplex: Set<number>;

  constructor(
    private readonly graph: Graph,
    root: NodeId,
    private readonly index: NodeId,
    /** The indices and variables that run over boxes. Other variables are at `x`. */
    private readonly outer: readonly NodeId[],
    private readonly x: ArrayLike<number> = [],
  ) {
    this.steps = new Steps(graph, [root]);
    this.isComplex = new Set(this.steps.changingWith([index]));
  }

  /** For each ellipse on which the function is analytic, over all the boxes. That on the k-th counts `weights[k]` times. */
  around(panel: Interval, boxes: readonly (readonly Interval[])[], weights?: readonly number[]): Decay[] {
    const [centre, radius] = [middleOf(panel), (MARGIN * (panel.high - panel.low)) / 2];
    const decays: Decay[] = [];
    for (const rho of ELLIPSES) {
      const across = (radius * (rho + 1 / rho)) / 2 + Number.EPSILON * Math.abs(centre);
      const up = (radius * (rho - 1 / rho)) / 2;
      const rectangle = { re: interval(centre - across, centre + across), im: interval(-up, up) };
      let most = 0;
      for (let k = 0; k < boxes.length; k++) {
        const modulus = this.modulusOn(rectangle, boxes[k]);
        if (!((most = Math.max(most, modulus && modulus * (weights?.[k] ?? 1))) < Infinity)) return decays;
      }
      decays.push({ rho, modulus: most, factor: ((64 / 15) * most * radius * rho * rho) / (rho * rho - 1) });
    }
    return decays;
  }

  /** Infinite unless the function is analytic there. */
  private modulusOn(rectangle: Rectangle, sides: readonly Interval[]): number {
    const { steps } = this;
    const values: Rectangle[] = [];
    const rangeOf = (id: NodeId) => values[steps.placeOf(id)].re;
    for (const { id, node, operands } of steps.list) {
      this.work += RECTANGLE_WORK;
      const [a, b] = [values[operands[0]], values[operands[1]]];
      let value: Rectangle | undefined;
      if (id === this.index) value = rectangle;
      else if (this.outer.includes(id)) value = onAxis(sides[this.outer.indexOf(id)]);
      else if (node.kind === "variable") value = onAxis(exactly(this.x[node.id]));
      else if (this.graph.integrals.has(id)) return Infinity;
      else if (!this.isComplex.has(values.length)) value = onAxis(nodeRange(node, rangeOf));
      else if (node.kind === "binary") value = operate(node.operator, a, b);
      else if (node.kind === "call") value = call(node.name, a);
      if (!value) return Infinity;
      values.push(value);
    }
    const last = values[values.length - 1];
    return magnitude(last.re) + magnitude(last.im) === 0 ? 0 : modulusOf(last);
  }
}
