import type { NodeId } from "../../expression/node";
import type { Budget } from "./budget";
import type { Claim, ClaimOutcome } from "./claim";
import { findDoubt, type Doubt } from "./domain";
import type { Enclosure } from "./enclosure";
import { PEAK_ACCURACY, type Maximum } from "./maximize";
import { isDecided, isInSet, plainestPoint, pointOf, probe, type Sample } from "./probe";
import type { Obstacle } from "./split";
import { estimate } from "./subject";
import { termSize } from "./term-size";

/** A value is a witness once it is this many times its rounding error. */
const WITNESS_NOISE = 4;
/** The bound on a small box can exceed a value in it by this many times the rounding error. */
const BOUND_NOISE = 4;
/** Above the allowance, rounding excuses at most this share of the terms' size: about 1e-12. */
const MOST_ROUNDING = 2 ** -40;
/** Where the models are too coarse to point anywhere, a point is still tried at every so many levels of splitting. */
const PROBE_PERIOD = 4;
const MOST_WITNESSES = 32;

/** A box that is not settled. */
export interface Setback {
  readonly bound: number;
  /** The step that the obstacle concerns. */
  readonly subject: number;
  readonly obstacle: Obstacle;
}

/** What is known of one claim so far, and the judgement of each further box. */
export class Trial {
  boxes = 0;
  /** A box whose bound is at most this is settled. */
  private level: number;
  /** The largest bound of the boxes that are done with. */
  private bound = -Infinity;
  /** The rounding error at the last point tried. */
  private noise = 0;
  private worst?: Sample;
  private readonly witnesses: Sample[] = [];
  private fault?: { readonly node: NodeId; readonly at: readonly number[] };
  private reason?: string;

  constructor(
    private readonly claim: Claim,
    private readonly root: number,
    private readonly fixed: Enclosure,
    private readonly budget: Budget,
  ) {
    this.level = claim.goal;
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
  abandonSmallest(enclosure: Enclosure, { bound, obstacle }: Setback): void {
    const at = plainestPoint(enclosure.box);
    const names = enclosure.tape.set.axes.map(
      ({ name }, axis) => `${name} = ${Number(at[axis].toPrecision(6))}`,
    );
    const where = names.length > 0 ? ` near ${names.join(", ")}` : "";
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
  judge(enclosure: Enclosure, inherited: number, depth: number): Setback | undefined {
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
    if ((isTelling || isDue) && this.settlesBySample(enclosure, maximum, bound)) return undefined;
    if (maximum.isCutShort) return { bound, subject, obstacle: "shape" };
    const isErrorToBlame = maximum.value + error > this.level || bound - BOUND_NOISE * error <= this.level;
    return { bound, subject, obstacle: isErrorToBlame ? "error" : "cuts" };
  }

  outcome(): ClaimOutcome {
    const { bound, boxes, fault, worst, reason } = this;
    if (fault) return { verdict: "undefined", bound: Infinity, boxes, ...fault };
    if (!worst)
      return reason ? { verdict: "unproved", bound, boxes, reason } : { verdict: "proved", bound, boxes };
    const samples = [worst, ...this.witnesses.sort((a, b) => b.value.low - a.value.low)];
    const distinct = new Map(samples.map(({ at }) => [at.join(), [...at]]));
    return { verdict: "violated", bound, boxes, witnesses: [...distinct.values()].slice(0, MOST_WITNESSES) };
  }

  private pursue(enclosure: Enclosure, doubt: Doubt): Setback {
    const at = doubt.point ? pointOf(enclosure.box, doubt.point) : plainestPoint(enclosure.box);
    this.sample(at);
    return { bound: Infinity, subject: this.root, obstacle: doubt };
  }

  private settlesBySample(enclosure: Enclosure, { value: height, point }: Maximum, bound: number): boolean {
    const sample = this.sample(
      height > -Infinity ? pointOf(enclosure.box, point) : plainestPoint(enclosure.box),
    );
    if (!sample || !(sample.noise < Infinity || this.isWitness(sample))) return false;
    const { value, noise } = sample;
    const reach = value.high + BOUND_NOISE * noise;
    if (this.isWitness(sample)) {
      const isTop = this.settles(bound, Math.max(this.level, reach + 2 * PEAK_ACCURACY * value.low));
      if (isTop) this.witnesses.push(sample);
      return isTop;
    }
    // No bound can get below a value that the function takes.
    this.level = Math.max(this.level, Math.min(reach, this.claim.allowance));
    this.noise = noise;
    if (this.settles(bound)) return true;
    return bound <= reach && this.settles(bound, MOST_ROUNDING * termSize(enclosure, this.root));
  }

  private sample(at: readonly number[]): Sample | undefined {
    const sample = probe(this.fixed, this.root, at, this.budget);
    if (sample?.fault) this.noteFault(sample.fault, at);
    else if (sample && this.isWitness(sample) && sample.value.low > (this.worst?.value.low ?? -Infinity)) {
      this.worst = sample;
      // Lower peaks can wait for the solver's next round.
      this.level = Math.max(this.level, sample.value.low / 2);
    }
    return sample;
  }

  private isWitness({ value, noise }: Sample): boolean {
    return value.low > Math.max(this.claim.goal, Math.min(WITNESS_NOISE * noise, Number.MAX_VALUE / 2));
  }

  private noteFault({ step }: Doubt, at: readonly number[]): void {
    this.fault ??= { node: this.fixed.tape.steps[step].id, at };
  }
}
