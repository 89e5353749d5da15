// The line search of Wächter and Biegler (2006), sections 2.3 and 2.4: θ is the violation and φ the barrier function.
// Under a penalty, φ includes the violation and θ is 0.

import { dot } from "../algebra/lists";
import { Step, type Iterate } from "./iterate";

export interface Move {
  readonly share: number;
  readonly backtracks: number;
  /** How much the whole step was to change the Lagrangian. */
  readonly decrement: number;
}

interface Trial {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly theta: number;
  readonly phi: number;
}

const TO_BOUNDARY = 0.995;
const MARGIN = 1e-5;
const ARMIJO = 1e-4;
const MOST_BACKTRACKS = 25;
const MOST_CORRECTIONS = 3;
// Per row: below the first violation a step must lower φ if it promises to, and the second is never passed.
const SMALL_VIOLATION = 1e-7;
const LARGE_VIOLATION = 1;

export class FilterSearch {
  private filter: Pick<Trial, "theta" | "phi">[] = [];
  /** That of the last correction. */
  private residual = new Float64Array(0);
  private readonly mostTheta: number;
  private readonly corrected: Step;
  private readonly gradient: Float64Array;

  constructor(private readonly iterate: Iterate) {
    const { finite, x, s } = iterate;
    this.corrected = new Step(finite);
    this.gradient = new Float64Array(finite.columnCount);
    this.mostTheta = Math.max(10 * this.measure(x, s, 0).theta, LARGE_VIOLATION * finite.rowCount);
  }

  /** For a new barrier function. */
  reset(): void {
    this.filter = [];
  }

  /** Moves the iterate if it finds a point. Either way the finite problem is left evaluated at the iterate. */
  follow(step: Step, mu: number): Move | undefined {
    const { iterate } = this;
    const { finite, s, y, primalResidual } = iterate;
    const here = this.measure(iterate.x, s, mu);
    let slope = dot(finite.gradient(this.gradient), step.x);
    for (let i = finite.firstInequality; i < finite.firstLift; i++) slope -= (mu * step.s[i]) / s[i];
    const decrement = primalResidual.reduce(
      (sum, r, i) => sum + Math.abs(r * (y[i] + step.y[i])),
      Math.abs(slope),
    );
    const noise = this.noise();
    const { relaxation } = iterate;
    for (let i = 0; i < finite.firstBound && relaxation > 0; i++)
      slope += (finite.values[i] + s[i]) * (step.y[i] - primalResidual[i] / relaxation);

    let share = iterate.longestShare(s, step.s, TO_BOUNDARY);
    for (let backtracks = 0; backtracks <= MOST_BACKTRACKS; backtracks++, share /= 2) {
      const promise = -share * slope;
      const isDescent =
        relaxation > 0 || (here.theta <= SMALL_VIOLATION * finite.rowCount && promise > here.theta);
      const isAcceptable = ({ theta, phi }: Trial) =>
        theta <= this.mostTheta &&
        this.filter.every((old) => theta < old.theta + noise.theta || phi < old.phi + noise.phi) &&
        (isDescent
          ? phi <= here.phi - ARMIJO * promise + noise.phi
          : theta <= (1 - MARGIN) * here.theta || phi <= here.phi - MARGIN * here.theta + noise.phi);
      let trial = this.trialAt(share, step, mu);
      let [taken, takenShare] = [step, share];
      for (
        let k = 0, last = Infinity;
        backtracks === 0 && relaxation === 0 && k < MOST_CORRECTIONS && !isAcceptable(trial);
        k++
      ) {
        if (!(trial.theta < last && trial.theta > here.theta / 2 && trial.theta > noise.theta)) break;
        last = trial.theta;
        this.correct(trial, takenShare, mu, k === 0);
        [taken, takenShare] = [this.corrected, iterate.longestShare(s, this.corrected.s, TO_BOUNDARY)];
        trial = this.trialAt(takenShare, taken, mu);
      }
      if (!isAcceptable(trial)) continue;
      if (!isDescent)
        this.filter.push({ theta: (1 - MARGIN) * here.theta, phi: here.phi - MARGIN * here.theta });
      this.accept(trial, taken, takenShare);
      return { share: takenShare, backtracks, decrement: relaxation > 0 ? -slope : decrement };
    }
    finite.evaluate(iterate.x);
    return undefined;
  }

  /** A second-order correction: the step again, with what the rows' curvature has added to their residuals. */
  private correct(trial: Trial, share: number, mu: number, isFirst: boolean): void {
    const { iterate } = this;
    const { values } = iterate.finite;
    const before = isFirst ? iterate.primalResidual : this.residual;
    this.residual = before.map((residual, i) => share * residual + values[i] + trial.s[i]);
    iterate.findStep(this.corrected, mu, { residual: this.residual });
  }

  private accept(trial: Trial, step: Step, share: number): void {
    const { iterate } = this;
    const { finite, y } = iterate;
    const dualShare = iterate.longestShare(y, step.y, TO_BOUNDARY);
    iterate.x = trial.x;
    iterate.s.set(trial.s);
    for (let i = 0; i < y.length; i++)
      y[i] += (i >= finite.firstInequality && i < finite.firstLift ? dualShare : share) * step.y[i];
  }

  private trialAt(share: number, step: Step, mu: number): Trial {
    const { iterate } = this;
    const { finite } = iterate;
    const x = iterate.withinBounds(iterate.along(share, step));
    const s = iterate.s.slice();
    iterate.system.checkpoint();
    if (!finite.evaluate(x)) return { x, s, theta: NaN, phi: NaN };
    // A slack that is less than the row leaves is raised, which lowers both θ and φ.
    for (let i = finite.firstInequality; i < finite.firstLift; i++)
      s[i] = Math.max(s[i] + share * step.s[i], -finite.values[i]);
    return this.measure(x, s, mu);
  }

  /** Once the finite problem has been evaluated at x. */
  private measure(x: Float64Array, s: Float64Array, mu: number): Trial {
    const { values, objective, firstInequality, firstLift } = this.iterate.finite;
    const { relaxation } = this.iterate;
    let theta = 0;
    let penalty = 0;
    let logarithms = 0;
    for (let i = 0; i < firstLift; i++) {
      if (relaxation > 0) penalty += (values[i] + s[i]) ** 2 / (2 * relaxation);
      else theta += Math.abs(values[i] + s[i]);
    }
    for (let i = firstInequality; i < firstLift; i++) logarithms += Math.log(s[i]);
    return { x, s, theta, phi: objective + penalty - mu * logarithms };
  }

  /** The rounding errors of θ and φ at the iterate. */
  private noise(): Pick<Trial, "theta" | "phi"> {
    const { finite, y } = this.iterate;
    const { program, rows, objective } = finite.functions;
    const errors = program.roundingErrors();
    let [theta, phi] = [0, finite.objectiveScale * errors[objective]];
    for (let i = 0; i < rows.length; i++) {
      theta += finite.scales[i] * errors[rows[i]];
      phi += Math.abs(y[i]) * finite.scales[i] * errors[rows[i]];
    }
    return { theta, phi: 10 * phi };
  }
}
