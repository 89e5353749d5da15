import { BUILTINS } from "../../expression/builtins";
import { applyOperator, interpolate, passes, slopeOf, type NodeId } from "../../expression/node";
import type { Sample } from "../setting";
import type { Steps } from "../steps";
import { forEachPoint, type Panel } from "./gauss";

/** What a rule makes of a function, of its modulus, and of its rounding error. */
export interface Measure {
  value: number;
  size: number;
  noise: number;
}

/** An expression as a function of one index, at one sample of all else. Each value has an estimate of its rounding error. */
export class Curve {
  /** The steps evaluated so far. */
  work = 0;
  private readonly values: Float64Array;
  private readonly noises: Float64Array;
  private readonly varying: number[];
  private readonly root: number;
  private at = NaN;

  constructor(
    private readonly steps: Steps,
    root: NodeId,
    private readonly index: NodeId | undefined,
    private readonly sample: Sample,
  ) {
    this.values = new Float64Array(steps.list.length);
    this.noises = new Float64Array(steps.list.length);
    this.varying = index === undefined ? [] : steps.changingWith([index]);
    this.root = steps.placeOf(root);
    for (const place of steps.list.keys()) this.run(place);
    this.noises.fill(0);
  }

  valueAt(at: number): number {
    this.at = at;
    for (const place of this.varying) this.run(place);
    this.work += this.varying.length;
    return this.values[this.root];
  }

  /** At the point last evaluated. */
  valueOf(id: NodeId): number {
    return this.values[this.steps.placeOf(id)];
  }

  measure(panels: readonly Panel[]): Measure {
    const measure = { value: 0, size: 0, noise: 0 };
    let lost = 0;
    for (const panel of panels) {
      forEachPoint(panel, (at, weight) => {
        const term = weight * this.valueAt(at);
        // Knuth's two-sum keeps a long rule as accurate as its terms.
        const sum = measure.value + term;
        const share = sum - measure.value;
        lost += measure.value - (sum - share) + (term - share);
        measure.value = sum;
        measure.size += Math.abs(term);
        measure.noise += weight * this.noises[this.root] + 2 * Number.EPSILON * Math.abs(term);
      });
    }
    measure.value += lost || 0;
    return measure;
  }

  /** Roughly, the integral of the modulus of each of some nodes. */
  sizesOf(ids: readonly NodeId[], panel: Panel): number[] {
    const sizes = ids.map(() => 0);
    forEachPoint(panel, (at, weight) => {
      this.valueAt(at);
      ids.forEach((id, k) => (sizes[k] += weight * Math.abs(this.valueOf(id))));
    });
    return sizes;
  }

  private run(place: number): void {
    const { values, noises } = this;
    const { id, node, operands } = this.steps.list[place];
    const [a, b] = [values[operands[0]], values[operands[1]]];
    let value = NaN;
    let noise = 0;
    if (node.kind === "constant") value = node.value;
    else if (node.kind === "variable") value = this.sample.at.get(id) ?? this.sample.x[node.id];
    else if (node.kind === "index") value = id === this.index ? this.at : (this.sample.at.get(id) ?? NaN);
    else if (node.kind === "binary") {
      value = applyOperator(node.operator, a, b);
      const [p, q] = [noises[operands[0]], noises[operands[1]]];
      if (node.operator === "*") noise = Math.abs(a) * q + Math.abs(b) * p;
      else if (node.operator === "/") noise = (p + Math.abs(value) * q) / Math.abs(b);
      else if (node.operator === "^")
        noise = Math.abs(value) * (Math.abs(b / a) * p + (q && Math.abs(Math.log(a)) * q));
      else noise = p + q;
    } else if (node.kind === "call") {
      const builtin = BUILTINS[node.name];
      value = builtin.value(a);
      noise = Math.abs(builtin.slope(a, value)) * noises[operands[0]];
    } else if (node.kind === "interp") {
      value = interpolate(node.table, a);
      noise = Math.abs(slopeOf(node.table, a)) * noises[operands[0]];
    } else if (node.kind === "select" && !Number.isNaN(a)) {
      const chosen = operands[passes(node.test, a) ? 1 : 2];
      [value, noise] = [values[chosen], noises[chosen]];
    }
    noise += (Number.EPSILON / 2) * Math.abs(value);
    values[place] = value;
    noises[place] = noise < Infinity ? noise : 0;
  }
}
