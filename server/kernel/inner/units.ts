import { Row, Support } from "../finite/finite-problem";
import { Evaluation } from "../generated/records";
import { Sizes, isSameOrder } from "../problem/sizes";
import { Vector, copyOf, divide, multiply } from "../vectors";

/** The units in which Algorithm A sees a problem. It takes sizes to be about 1, and where they are, they stay as written. */
export class Units {
  readonly objective: f64;
  readonly conditions: Vector;
  readonly variables: Vector;

  constructor(sizes: Sizes) {
    this.objective = unitFor(sizes.objective);
    this.conditions = unitsFor(sizes.conditions);
    this.variables = unitsFor(sizes.typical);
  }

  /** The paper's φ. */
  violationAt(at: Evaluation): f64 {
    let phi: f64 = 0;
    for (let id = 0; id < at.worst.length; id++) phi = Math.max(phi, at.worst[id] / this.conditions[id]);
    return phi;
  }

  /** Of a function that is measured in `unit`. */
  gradient(gradient: Vector, unit: f64): Vector {
    const scaled = copyOf(gradient);
    multiply(scaled, this.variables);
    divide(scaled, unit);
    return scaled;
  }

  /** Converts the rows in place. */
  rows(rows: Row[]): Row[] {
    for (let j = 0; j < rows.length; j++) {
      const unit = this.conditions[rows[j].condition.id];
      rows[j].value /= unit;
      rows[j].gradient = this.gradient(rows[j].gradient, unit);
    }
    return rows;
  }

  /** A step, back in the model's units. */
  step(d: Vector): Vector {
    const step = copyOf(d);
    multiply(step, this.variables);
    return step;
  }

  /** The rows' multipliers, back in the model's units, where the objective has this `weight`. */
  support(rows: Row[], weight: f64): Support {
    const support = new Support();
    for (let j = 0; j < rows.length && weight > 0; j++) {
      const ratio = this.objective / this.conditions[rows[j].condition.id];
      if (rows[j].multiplier > 0) support.add(rows[j].pointId, (ratio * rows[j].multiplier) / weight);
    }
    return support;
  }
}

function unitFor(size: f64): f64 {
  return isSameOrder(size, 1) ? 1 : size;
}

function unitsFor(sizes: Vector): Vector {
  const units = copyOf(sizes);
  for (let i = 0; i < units.length; i++) units[i] = unitFor(units[i]);
  return units;
}
