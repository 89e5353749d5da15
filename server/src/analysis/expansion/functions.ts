import type { Expression, Name, StatementOf } from "../../../../grammar/tree";
import type { Axis } from "../../expression/node";
import { MAX_INDICES } from "../../model/model";
import type { Definition } from "../names/name-table";
import { COST, type Budget } from "./budget";
import { ALREADY_REPORTED, attempt, Failure } from "./failure";
import {
  Complex,
  isScalar,
  rangesInWords,
  sameCounts,
  shapeOf,
  Tensor,
  type Entry,
  type Scalar,
  type Shape,
  type Value,
} from "./values";

/** How deeply the expressions and loops of all the calls under way may nest before the stack is unwound. */
const MOST_DEPTH = 400;

/** Calls this deep are those of functions that multiply each other's work. They count more, to be refused sooner. */
const DEEP = 40;
const DEEP_WEIGHT = 4;

const MOST_SHAPES = 3;

/** Where the bodies of functions are evaluated. */
interface Scope {
  readonly budget: Budget;
  readonly values: (Value | Failure | undefined)[];
  readonly axes: Axis[];
  value(expression: Expression): Value;
  slotOf(name: Name): number;
}

/** A trie over the arguments of one function. */
interface Memo {
  outcome?: Value | Failure;
  next?: Map<Scalar | string, Memo>;
  /** The axes that the call's own body has taken. A second try must take the same, or its calls would all be new. */
  axisIds?: number[];
}

interface Callable {
  readonly statement: StatementOf<"let">;
  readonly id: number;
  readonly slots: readonly number[];
  /** The share of the stack that its body takes. */
  readonly depth: number;
  memo: Memo;
}

/** A call that lay too deep. It is thrown to the outermost call, which makes it first and then tries again. */
class Postponed {
  constructor(
    readonly callable: Callable,
    readonly given: readonly Value[],
    readonly memo: Memo,
  ) {}
}

/**
 * Calls of `let` functions. Each is made once per list of arguments, so functions that use each other twice do not
 * double the work, and a chain of thousands of them takes little stack.
 */
export class Functions {
  /** By the id of a function or an argument, the first few shapes that it has had. */
  readonly shapes = new Map<number, Shape[]>();
  private readonly callables = new Map<Definition, Callable>();
  private depth = 0;
  private running?: { readonly memo: Memo; axesTaken: number };
  private axisCount = MAX_INDICES;
  private readonly standIns: number[] = [];
  private readonly outerAxes: number[] = [];

  constructor(private readonly context: Scope) {}

  define(definition: Definition, statement: StatementOf<"let">): void {
    const slots = (statement.parameters ?? []).map((parameter) => this.context.slotOf(parameter));
    const loopCount = definition.id - slots[slots.length - 1] - 1;
    this.callables.set(definition, {
      statement,
      id: definition.id,
      slots,
      depth: statement.depth + loopCount,
      memo: {},
    });
  }

  /** An id for the index of a supremum or an integral, which no other has. */
  freshAxis(): number {
    const { running } = this;
    if (!running) return this.axisCount++;
    return ((running.memo.axisIds ??= [])[running.axesTaken++] ??= this.axisCount++);
  }

  /** The id of the index at a position in a statement's own `for`. All statements share these. */
  outerAxis(position: number): number {
    return position < MAX_INDICES ? position : (this.outerAxes[position - MAX_INDICES] ??= this.axisCount++);
  }

  /** The id of the index that stands in for a name while a derivative is taken with respect to it. */
  standInFor(slot: number): number {
    return (this.standIns[slot] ??= this.axisCount++);
  }

  /** For when a result may rest on the ranges of indices that are no longer being run over. */
  forget(): void {
    this.context.budget.spend(this.callables.size);
    for (const callable of this.callables.values()) callable.memo = {};
  }

  /** A function of numbers, given one list, applies to each of its entries. */
  call(definition: Definition, given: readonly Value[]): Value {
    const at = definition.isPointwise ? loneList(given) : -1;
    if (at < 0) return this.callOnce(definition, given);
    const list = given[at] as Tensor;
    this.context.budget.spend(list.entries.length);
    return list.map((entry) => this.callOnce(definition, given.with(at, entry)) as Entry);
  }

  private callOnce(definition: Definition, given: readonly Value[]): Value {
    const callable = this.callables.get(definition);
    if (!callable) throw ALREADY_REPORTED;
    const memo = this.memoFor(callable, given);
    if (memo.outcome === undefined) {
      if (this.depth === 0) this.runOutermost(new Postponed(callable, given, memo));
      else if (this.depth + callable.depth > MOST_DEPTH) throw new Postponed(callable, given, memo);
      else this.run(callable, given, memo);
    }
    const outcome = memo.outcome ?? ALREADY_REPORTED;
    if (outcome instanceof Failure) throw outcome;
    return outcome;
  }

  private memoFor({ memo }: Callable, given: readonly Value[]): Memo {
    for (const value of given) {
      const argument = isScalar(value) ? value : keyOf(value);
      let next = memo.next?.get(argument);
      if (!next) {
        this.context.budget.add("calls", this.depth > DEEP ? DEEP_WEIGHT : 1, 0);
        this.context.budget.spend(COST.call);
        (memo.next ??= new Map()).set(argument, (next = { outcome: undefined, next: undefined }));
      }
      memo = next;
    }
    return memo;
  }

  private runOutermost(outermost: Postponed): void {
    const { axes, budget } = this.context;
    const waiting = [{ call: outermost, axes: axes.slice() }];
    for (let top = waiting.at(-1); top; top = waiting.at(-1)) {
      axes.length = 0;
      for (const axis of top.axes) axes.push(axis);
      try {
        this.run(top.call.callable, top.call.given, top.call.memo);
        waiting.pop();
      } catch (thrown) {
        if (!(thrown instanceof Postponed)) throw thrown;
        budget.spend(COST.failure * this.depth);
        waiting.push({ call: thrown, axes: axes.slice() });
        this.depth = 0;
        this.running = undefined;
      }
    }
  }

  private run({ statement, id, slots, depth }: Callable, given: readonly Value[], memo: Memo): void {
    const { context, running } = this;
    const axisCount = context.axes.length;
    slots.forEach((slot, i) => (context.values[slot] = given[i]));
    this.depth += depth;
    this.running = { memo, axesTaken: 0 };
    const outcome = attempt(() => context.value(statement.value));
    this.running = running;
    this.depth -= depth;
    memo.outcome = outcome;
    slots.forEach((slot, i) => this.noteShape(slot, given[i]));
    if (!(outcome instanceof Failure)) return this.noteShape(id, outcome);
    context.axes.length = axisCount;
    context.budget.spend(COST.failure);
    memo.outcome = withArguments(outcome, statement.parameters ?? [], given);
  }

  private noteShape(id: number, value: Value): void {
    const shape = shapeOf(value);
    const known = this.shapes.get(id);
    if (!known) this.shapes.set(id, [shape]);
    else if (known.length < MOST_SHAPES && !known.some((other) => sameShape(other, shape))) known.push(shape);
  }
}

function sameShape(a: Shape, b: Shape): boolean {
  return a.isComplex === b.isComplex && sameCounts(a.ranges, b.ranges);
}

/** The place of the only array among the values, if that is a list; else -1. */
function loneList(values: readonly Value[]): number {
  const at = values.findIndex((value) => value instanceof Tensor);
  const isLone = at >= 0 && at === values.findLastIndex((value) => value instanceof Tensor);
  return isLone && (values[at] as Tensor).ranges.length === 1 ? at : -1;
}

const keys = new WeakMap<Tensor, string>();

/** The same for equal values, however they were computed. */
function keyOf(value: Value): string {
  if (isScalar(value)) return typeof value === "number" ? String(value) : `#${value.node}`;
  if (value instanceof Complex) return `${keyOf(value.re)}&${keyOf(value.im)}`;
  const key =
    keys.get(value) ?? `${rangesInWords(value.ranges)} ${value.isRow} ${value.entries.map(keyOf).join()}`;
  keys.set(value, key);
  return key;
}

function withArguments(failure: Failure, names: readonly Name[], given: readonly Value[]): Failure {
  return given.reduceRight(
    (inner: Failure, value, i) => (typeof value === "number" ? inner.when(names[i].text, value) : inner),
    failure,
  );
}
