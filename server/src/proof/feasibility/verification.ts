import type { NodeId } from "../../expression/node";
import type { Budget } from "./budget";
import type { Claim, ClaimOutcome } from "./claim";
import { findDoubt, type Doubt } from "./domain";
import type { Enclosure } from "./enclosure";
import { RoundingAllowance } from "./rounding-allowance";
import { PEAK_ACCURACY, type Maximum } from "./maximize";
import { isDecided, isInSet, plainestPoint, pointOf, probe, type Sample } from "./probe";
import type { Obstacle } from "./split";
import { estimate } from "./estimate";
import { termSize } from "./term-size";

/** A value is a witness once it is this many times its rounding error. */
const WITNESS_NOISE = 4;
/** The bound on a small box can exceed a value in it by this many times the rounding error. */
const BOUND_NOISE = 4;
/** An uncertainty above this share of the terms' size has another cause than their rounding, such as a jump. */
const MOST_ROUNDING = 2 ** -40;
/** Bounds only tend to a value, so one that is this near to the most that is acceptable counts as beyond it. */
const NEARLY = 15 / 16;
/** Where the models are too coarse to point anywhere, a point is still tried at every so many levels of splitting. */
const PROBE_PERIOD = 4;
const MOST_WITNESSES = 32;

export const STOPPED = "The proof was stopped early.";

type Finding = "done" | "open" | "lacks precision";

/** A box that is not settled. */
export interface OpenBox {
  readonly bound: number;
  /** The step that the obstacle concerns. */
  readonly subject: number;
  readonly obstacle: Obstacle;
  /** Set where no smaller box would do better in doubles. */
  readonly lacksPrecision?: true;
}

/** What is known of one claim so far, and the judgement of each further box. */
export class Verification {
  boxes = 0;
  /** A box whose bound is at most this is settled. */
  private level: number;
  /** The largest bound of the boxes that are done with. */
  private bound = -Infinity;
  /** The rounding error at the last point tried. */
  private noise = 0;
  private worst?: Sample;
  private readonly witnesses: Pick<Sample, "at" | "value">[] = [];
  private fault?: { readonly node: NodeId; readonly at: readonly number[] };
  private reason?: string;
  private isRounding?: true;
  private readonly roundingAllowance: RoundingAllowance;
  private readonly claim: Claim;

  constructor(
    claim: Claim,
    private readonly root: number,
    private readonly fixed: Enclosure,
    private readonly budget: Budget,
  ) {
    this.roundingAllowance = new RoundingAllowance(fixed, root, budget);
    this.claim = this.roundingAllowance.capped(claim);
    this.level = this.claim.goal;
  }

  get allowance(): number {
    return this.claim.allowance;
  }

  get isViolated(): boolean {
    return this.worst !== undefined;
  }

  /** Gives up the goal, and from now on aims only for the verdict. */
  relax(): void {
    this.level = Math.max(this.level, this.claim.allowance);
  }

  /** Takes a bound as final if it is low enough. */
  settles(bound: number, level = this.level): boolean {
    if (!(bound <= level || this.fault)) return false;
    this.bound = Math.max(this.bound, bound);
    return true;
  }

  /** Leaves a box at the bound that it has reached. */
  abandon(bound: number, reason: string): void {
    this.bound = Math.max(this.bound, bound);
    if (bound > this.claim.allowance) this.reason ??= reason;
  }

  /** Leaves a box that cannot be divided. */
  abandonSmallest(enclosure: Enclosure, { bound, obstacle }: OpenBox): void {
    const at = plainestPoint(enclosure.box);
    const where = near(enclosure);
    if (typeof obstacle !== "object")
      return this.abandon(bound, `The proof found no bound within the tolerance${where}.`);
    if (
      (obstacle.isPole || obstacle.isCertain) &&
      isInSet(enclosure, this.budget) &&
      isDecided(enclosure, this.root, obstacle)
    )
      this.noteFault(obstacle, at);
    this.abandon(bound, `The proof could not show that every term is defined${where}.`);
  }

  /** Undefined if the box is settled. A finite `inherited` bound also says that the claim is defined on it. */
  judge(enclosure: Enclosure, inherited: number, depth: number): OpenBox | undefined {
    this.boxes++;
    const doubt = inherited < Infinity ? undefined : findDoubt(enclosure, this.root, this.budget);
    if (doubt) return this.pursue(enclosure, doubt);
    const plain = Math.min(inherited, enclosure.ranges[this.root].high);
    if (this.settles(plain)) return undefined;
    const maximum = estimate(enclosure, this.root, this.level, this.budget);
    const { subject, error } = maximum;
    const bound = Math.min(plain, maximum.bound);
    if (this.settles(bound)) return undefined;
    const isTelling =
      maximum.value - error > this.level || error <= Math.max(this.claim.allowance, BOUND_NOISE * this.noise);
    const isDue = depth % PROBE_PERIOD === PROBE_PERIOD - 1 || enclosure.isPoint;
    const finding = isTelling || isDue ? this.judgeBySample(enclosure, maximum, bound) : "open";
    if (finding === "done") return undefined;
    if (finding === "lacks precision") return { bound, subject, obstacle: "error", lacksPrecision: true };
    if (maximum.isCutShort) return { bound, subject, obstacle: "shape" };
    const isErrorToBlame = maximum.value + error > this.level || bound - BOUND_NOISE * error <= this.level;
    return { bound, subject, obstacle: isErrorToBlame ? "error" : "cuts" };
  }

  outcome(): ClaimOutcome {
    const { bound, boxes, fault, worst, reason, isRounding } = this;
    if (fault) return { verdict: "undefined", bound: Infinity, boxes, ...fault };
    if (!worst)
      return reason
        ? { verdict: "unproved", bound, boxes, reason, isRounding }
        : { verdict: "proved", bound, boxes };
    const samples = [worst, ...this.witnesses.sort((a, b) => b.value.low - a.value.low)];
    const distinct = new Map(samples.map(({ at }) => [at.join(), [...at]]));
    const witnesses = [...distinct.values()].slice(0, MOST_WITNESSES);
    return {
      verdict: "violated",
      bound,
      boxes,
      witnesses,
      violation: worst.value.low,
      allowance: this.claim.allowance,
    };
  }

  private pursue(enclosure: Enclosure, doubt: Doubt): OpenBox {
    const at = doubt.point ? pointOf(enclosure.box, doubt.point) : plainestPoint(enclosure.box);
    this.sample(at, enclosure.isPrecise);
    return { bound: Infinity, subject: this.root, obstacle: doubt };
  }

  /** What the box's highest point says of it. */
  private judgeBySample(enclosure: Enclosure, { value: height, point }: Maximum, bound: number): Finding {
    const { box, isPrecise } = enclosure;
    const sample = this.sample(height > -Infinity ? pointOf(box, point) : plainestPoint(box), isPrecise);
    if (!sample || !(sample.noise < Infinity || this.isWitness(sample))) return "open";
    const { value, noise } = sample;
    const reach = value.high + BOUND_NOISE * noise;
    if (this.isWitness(sample)) {
      if (!this.settles(bound, Math.max(this.level, reach + 2 * PEAK_ACCURACY * value.low))) return "open";
      this.witnesses.push({ at: sample.at, value });
      return "done";
    }
    // No bound can get below a value that the function takes.
    this.level = Math.max(this.level, Math.min(reach, this.claim.allowance));
    if (!isPrecise) this.noise = noise;
    if (this.settles(bound)) return "done";
    if (!isPrecise && bound > reach) return "open";
    if (this.settles(bound, this.acceptableOn(enclosure))) return "done";
    if (!isPrecise) return "lacks precision";
    const isCancellation = noise <= MOST_ROUNDING * termSize(sample.enclosure, this.root);
    if (bound > reach || reach <= this.acceptableOn(sample.enclosure) || !isCancellation) return "open";
    this.isRounding = true;
    const doubt = `rounding leaves its value unknown to ${noise.toPrecision(2)}`;
    this.abandon(
      bound,
      `The terms of a constraint cancel${near(enclosure)}, so that ${doubt}; write it in a form that subtracts no nearly equal numbers.`,
    );
    return "done";
  }

  private acceptableOn(enclosure: Enclosure): number {
    return Math.max(this.claim.allowance, this.roundingAllowance.on(enclosure));
  }

  private sample(at: readonly number[], isPrecise: boolean): Sample | undefined {
    const sample = probe(isPrecise ? this.fixed.precise : this.fixed, this.root, at, this.budget);
    if (sample?.fault) this.noteFault(sample.fault, at);
    else if (sample && this.isWitness(sample) && sample.value.low > (this.worst?.value.low ?? -Infinity)) {
      this.worst = sample;
      // Lower peaks can wait for the solver's next round.
      this.level = Math.max(this.level, sample.value.low / 2);
    }
    return sample;
  }

  /** The solver cannot see what only double-double shows, so that goes back to it only if it spoils the verdict. */
  private isWitness({ enclosure, value, noise }: Sample): boolean {
    if (enclosure.isPrecise) return value.low > NEARLY * this.acceptableOn(enclosure);
    return value.low > Math.max(this.claim.goal, Math.min(WITNESS_NOISE * noise, Number.MAX_VALUE / 2));
  }

  private noteFault({ step }: Doubt, at: readonly number[]): void {
    this.fault ??= { node: this.fixed.tape.steps[step].id, at };
  }
}

function near({ box, tape }: Enclosure): string {
  const at = plainestPoint(box);
  const names = tape.set.axes.map(({ name }, axis) => `${name} = ${Number(at[axis].toPrecision(6))}`);
  return names.length > 0 ? ` near ${names.join(", ")}` : "";
}
