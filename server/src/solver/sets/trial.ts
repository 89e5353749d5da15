// One solve under one plan, with its result put in the terms of the sets as they were written.

import type { Diagnostic } from "../../model/model";
import type { Result } from "../../model/result";
import type { Attempt } from "../optimality";
import { finding, finiteOrNull, shortNumber } from "../outcome/naming";
import { stateOf } from "../outcome/activity";
import { audit, type Audit } from "./audit";
import type { Plan } from "./plan";

export class Trial {
  readonly audits: readonly Audit[];
  /** Set once a heavier penalty has gained nothing, so that points outside a set have done no harm. */
  isSettled = false;

  constructor(
    readonly attempt: Attempt,
    readonly plan: Plan,
  ) {
    const isMeasured = attempt.result.status !== "failed";
    this.audits = isMeasured ? audit(attempt.context, attempt.outcome, plan) : [];
  }

  get objective(): number {
    return this.attempt.outcome.separation.objective;
  }

  get isProved(): boolean {
    return this.attempt.result.certificate.verdict === "proved";
  }

  /** A requirement that fails on its own set, although its image holds. */
  get violated(): Audit | undefined {
    if (this.isProved || this.attempt.result.status === "infeasible") return undefined;
    return this.audits.find(({ violated }) => violated);
  }

  get overconstrained(): Audit | undefined {
    const isMoot = this.isSettled || this.attempt.result.status === "unbounded";
    return isMoot ? undefined : this.audits.find(({ isOverconstrained }) => isOverconstrained);
  }

  /** Lower is better: an answer, a feasible point, a conflict, and nothing. */
  get rank(): number {
    const { result, outcome } = this.attempt;
    if (this.violated || result.status === "failed") return 4;
    if (result.status === "unbounded") return 0;
    if (result.status === "infeasible") return this.overconstrained ? 4 : 3;
    if (result.status === "optimal" && !this.overconstrained) return 1;
    return outcome.separation.isFeasible ? 2 : 4;
  }

  /** The attempt, with a result that is true of the model as it was written. */
  conclude(): Attempt {
    const { result } = this.attempt;
    this.restateConstraints(result);
    const { violated, overconstrained } = this;
    const { naming } = this.attempt.context.run;
    const hasClaim = ["optimal", "infeasible", "unbounded"].includes(result.status);
    const phraseOf = ({ written }: Audit) => naming.constraintPhrase(written.position);
    if (violated?.violated) {
      const { at, value } = violated.violated;
      result.violation = finiteOrNull(Math.max(result.violation ?? 0, value));
      if (result.certificate.verdict !== "skipped")
        result.certificate = {
          ...result.certificate,
          verdict: "refuted",
          reason: "A constraint is violated at this point.",
        };
      const where = naming.pointPhrase(violated.written, at);
      const fault = `with ${phraseOf(violated)} still ${value < Infinity ? `violated by ${shortNumber(value)}` : "undefined"}${where}`;
      if (hasClaim || this.attempt.outcome.end === "optimal")
        this.demote(`${fault}; try a start of the right size, or a finite interval`);
    } else if (overconstrained && hasClaim) {
      this.demote(
        `as it holds ${phraseOf(overconstrained)} on more than its index set; try another start, or write the set with ends`,
      );
    }
    // A stopped audit has not looked for a point of each set.
    if (!this.attempt.context.run.interruption) this.noteEmptySets(result);
    return this.attempt;
  }

  private demote(cause: string): void {
    const message = `The solver could get no further, ${cause}.`;
    Object.assign(this.attempt.result, {
      status: "inaccurate",
      message,
      optimality: "local",
      findings: [],
      runaway: [],
    });
    if (this.violated) this.attempt.result.minima = [];
  }

  private restateConstraints({ constraints, active }: Result): void {
    const { naming } = this.attempt.context.run;
    for (const { written, worst, allowance } of this.audits) {
      const { position } = written;
      if (position === null || written.epigraph !== undefined || !worst) continue;
      const known = constraints[position];
      if (known.state === "undefined" || (known.slack !== null && known.slack <= -worst.value)) continue;
      const isPressed = active.some((point) => point.position === position);
      // Far out, a value may be above the tolerance by rounding alone.
      const value = this.isProved ? Math.min(worst.value, allowance) : worst.value;
      known.state = stateOf(value, allowance, isPressed);
      known.slack = finiteOrNull(-worst.value);
      known.at = naming.pointOf(written, worst.reported).at;
    }
  }

  private noteEmptySets(result: Result): void {
    const { naming } = this.attempt.context.run;
    const empty = this.audits.filter(({ worst }) => !worst).map(({ written }) => written.position);
    const warning = "The index set is empty at this point, so the constraint holds whatever it says.";
    const warnings = new Map<number, Diagnostic>();
    for (const position of empty) {
      const place = naming.placeOf({ position });
      if (position !== null)
        warnings.set(place.line, { ...finding(place, "empty-set", warning), severity: "warning" });
    }
    const isOther = ({ code, line }: Diagnostic) => code !== "empty-set" || !warnings.has(line);
    result.findings = [...result.findings.filter(isOther), ...warnings.values()];
    if (empty.includes(null)) {
      const place = naming.placeOf({ position: null });
      result.status = "failed";
      result.objective = null;
      result.message = `On line ${place.line}, the index set of the max or min is empty, so it has no value; loosen the where, or add a constraint that keeps a point in it.`;
      result.findings.push(finding(place, "empty-set", "The index set is empty here."));
    } else if (empty.length > 0 && (result.status === "optimal" || result.status === "unbounded")) {
      const remark = `${naming.constraintPhrase(empty[0])} holds only because its index set is empty there`;
      result.message = `${result.message.slice(0, -1)}; ${remark}.`;
    }
  }
}
