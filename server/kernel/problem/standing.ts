import { NONE } from "../codes";
import { Reader, Writer } from "../message";
import { valueAt } from "../tape/derivatives";
import { copyOf, larger, EMPTY, Vector, zeros } from "../vectors";
import { Block, Problem } from "./problem";

/** What is known of a point once the conditions have been measured on some of their points. */
export class Standing {
  objective: f64 = 0;

  /**
   * Per condition, `worst` is the largest value measured: NaN or +∞ if it is undefined somewhere, −∞ if it has no
   * points. `lift` is how far its epigraph variable had to rise.
   */
  constructor(
    readonly x: Vector,
    readonly worst: Vector,
    readonly lift: Vector,
  ) {}

  static read(reader: Reader, problem: Problem): Standing {
    const count = problem.conditions.length;
    const standing = new Standing(reader.vector(problem.size), reader.vector(count), reader.vector(count));
    standing.objective = reader.number();
    return standing;
  }

  write(writer: Writer): Writer {
    return writer.vector(this.x).vector(this.worst).vector(this.lift).number(this.objective);
  }

  get isDefined(): bool {
    return this.violation < Infinity && isFinite(this.objective);
  }

  /** The largest violation of a condition. */
  get violation(): f64 {
    let violation: f64 = 0;
    for (let id = 0; id < this.worst.length; id++) violation = larger(violation, this.worst[id]);
    return violation;
  }
}

export interface Gauge {
  /** Measures the block's conditions at x, and writes the largest value of each into `worst`. */
  measure(block: Block, x: Vector, worst: Vector): void;
  /** Lowers all that has been measured of the block. */
  lower(block: Block, amount: f64): void;
}

/**
 * Measures every block. With `tighten`, each epigraph variable is first set to the maximum that it stands for, so
 * that the objective and the other conditions take the values that the user wrote.
 */
export function measureStages(problem: Problem, given: Vector, gauge: Gauge, tighten: bool): Standing {
  const x = copyOf(given);
  const worst = zeros(problem.conditions.length);
  const standing = new Standing(x, worst, zeros(worst.length));
  for (let s = 0; s < problem.stages.length; s++) {
    const stage = problem.stages[s];
    const epigraph = tighten ? stage.epigraph : NONE;
    // From 0, the maximum comes out free of the rounding error that a far-off old value would bring.
    if (epigraph !== NONE) x[epigraph] = 0;
    for (let b = 0; b < stage.blocks.length; b++) gauge.measure(stage.blocks[b], x, worst);
    if (epigraph === NONE) continue;
    let highest: f64 = -Infinity;
    for (let k = 0; k < stage.conditions.length; k++)
      highest = larger(highest, worst[stage.conditions[k].id]);
    // A maximum over no points is left where it was; the search of the continuum will supply some.
    x[epigraph] = isFinite(highest) ? highest : given[epigraph];
    for (let b = 0; b < stage.blocks.length; b++) gauge.lower(stage.blocks[b], x[epigraph]);
    for (let k = 0; k < stage.conditions.length; k++) {
      worst[stage.conditions[k].id] -= x[epigraph];
      standing.lift[stage.conditions[k].id] = x[epigraph] - given[epigraph];
    }
  }
  standing.objective = valueAt(problem.f, x, EMPTY);
  return standing;
}
