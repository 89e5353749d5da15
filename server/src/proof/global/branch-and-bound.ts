import { Queue } from "../feasibility/queue";
import { Branching } from "./branching";
import { boundOf, centreOf, type Bounds, type Hint, type Program } from "./program";
import { Tightening, type Box, type Guide } from "./tightening";

/** The matrices are dense, and a box costs the cube of their order. */
export const MOST_VARIABLES = 300;
/** The queue holds about this many numbers at most. Beyond that the search goes depth first, which takes no room. */
const MOST_NUMBERS = 3e7;

/** Minimises a program's level, lowest bound first. */
export class BranchAndBound {
  /** How many have been examined. */
  boxes = 0;
  /** The boxes that could not be divided any further, and may hold a point below the cutoff. */
  deadEnds: Box[] = [];
  private cutoff = Infinity;
  private readonly queue = new Queue<Box>((a, b) => boundOf(a) < boundOf(b));
  private readonly stack: Box[] = [];
  private readonly capacity: number;
  private readonly tightening: Tightening;
  private readonly branching: Branching;

  /** `bounds` become those of the first box, and are narrowed with it. */
  constructor(program: Program, { lower, upper }: Bounds, guide: Guide, hints: readonly Hint[]) {
    this.tightening = new Tightening(program, guide);
    this.branching = new Branching(program);
    const source = this.tightening.instances;
    const instances = [...hints.flatMap((hint) => source.near(hint, { lower, upper })), ...source.finite()];
    this.stack.push({ lower, upper, instances, cuts: [], point: centreOf({ lower, upper }) });
    this.capacity = MOST_NUMBERS / ((lower.length + 8) ** 2 + instances.length);
  }

  /** No feasible point has a lower level. It is infinite once there is shown to be no such point at all. */
  get bound(): number {
    const open = [...this.stack, ...this.queue.items.slice(0, 1), ...this.deadEnds];
    return open.reduce((least, box) => Math.min(least, boundOf(box)), this.cutoff);
  }

  get isDone(): boolean {
    const top = this.queue.items.at(0);
    return this.stack.length === 0 && !(top && boundOf(top) <= this.cutoff);
  }

  /** From now on only points with at most this level are looked for. */
  lowerCutoff(cutoff: number): void {
    if (!(cutoff < this.cutoff)) return;
    this.cutoff = cutoff;
    this.deadEnds = this.deadEnds.filter((box) => boundOf(box) <= cutoff);
  }

  /** False if it is empty. */
  contractFirstBox(): boolean {
    return this.tightening.tighten(this.stack[0]);
  }

  /** Examines the next box, and gives it if it stays open. */
  step(): Box | undefined {
    const { stack, queue } = this;
    // A box stays on the stack while it is examined, so that its bound counts if that is interrupted.
    if (stack.length === 0) stack.push(queue.pop()!);
    const box = stack[stack.length - 1];
    const level = box.lower.length - 1;
    box.upper[level] = Math.min(box.upper[level], this.cutoff);
    this.boxes++;
    const wasDivisible = this.branching.canDivide(box);
    const isOpen = box.lower.every((low, i) => low <= box.upper[i]) && this.tightening.tighten(box);
    stack.pop();
    this.branching.learn(box, isOpen ? boundOf(box) : this.cutoff);
    if (!isOpen) return undefined;
    const parts = this.branching.divide(box, this.tightening.blame);
    // One that has only now become too small gets a bound of its own first.
    if (parts.length === 0) (wasDivisible ? parts : this.deadEnds).push(box);
    const isDeep = stack.length > 0 || queue.items.length >= this.capacity;
    for (const part of parts) (isDeep ? stack : queue).push(part);
    return box;
  }
}
