import type { Name, StatementOf } from "../../../../grammar/tree";
import { MAX_INDICES } from "../../model/model";
import type { Definition } from "../names/name-table";
import { COST } from "./budget";
import type { ExpansionContext } from "./context";
import { ALREADY_REPORTED, attempt, Failure } from "./failure";
import type { Scalar } from "./values";

/** How deeply the expressions and loops of all the calls under way may nest before the stack is unwound. */
const MOST_DEPTH = 400;

/** A trie over the arguments of one function. */
interface Memo {
  outcome?: Scalar | Failure;
  next?: Map<Scalar, Memo>;
  /** The axes that the call's own body has taken. A second try must take the same, or its calls would all be new. */
  axisIds?: number[];
}

interface Callable {
  readonly statement: StatementOf<"let">;
  readonly slots: readonly number[];
  /** The share of the stack that its body takes. */
  readonly depth: number;
  memo: Memo;
}

/** A call that lay too deep. It is thrown to the outermost call, which makes it first and then tries again. */
class Postponed {
  constructor(
    readonly callable: Callable,
    readonly given: readonly Scalar[],
    readonly memo: Memo,
  ) {}
}

/**
 * Calls of `let` functions. Each is made once per list of arguments, so functions that use each other twice do not
 * double the work, and a chain of thousands of them takes little stack.
 */
export class Functions {
  private readonly callables = new Map<Definition, Callable>();
  private depth = 0;
  private running?: { readonly memo: Memo; axesTaken: number };
  private axisCount = MAX_INDICES;

  constructor(private readonly context: ExpansionContext) {}

  define(definition: Definition, statement: StatementOf<"let">): void {
    const slots = (statement.parameters ?? []).map((parameter) => this.context.slotOf(parameter));
    const loopCount = definition.id - slots[slots.length - 1] - 1;
    this.callables.set(definition, { statement, slots, depth: statement.depth + loopCount, memo: {} });
  }

  /** An id for an axis of a supremum, which no other supremum has. */
  freshAxis(): number {
    const { running } = this;
    if (!running) return this.axisCount++;
    return ((running.memo.axisIds ??= [])[running.axesTaken++] ??= this.axisCount++);
  }

  /** For when a result may rest on the ranges of indices that are no longer being run over. */
  forget(): void {
    this.context.budget.spend(this.callables.size);
    for (const callable of this.callables.values()) callable.memo = {};
  }

  call(definition: Definition, given: readonly Scalar[]): Scalar {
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

  private memoFor({ memo }: Callable, given: readonly Scalar[]): Memo {
    for (const argument of given) {
      let next = memo.next?.get(argument);
      if (!next) {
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

  private run({ statement, slots, depth }: Callable, given: readonly Scalar[], memo: Memo): void {
    const { context, running } = this;
    const axisCount = context.axes.length;
    slots.forEach((slot, i) => (context.values[slot] = given[i]));
    this.depth += depth;
    this.running = { memo, axesTaken: 0 };
    const outcome = attempt(() => context.scalar(statement.value));
    this.running = running;
    this.depth -= depth;
    memo.outcome = outcome;
    if (!(outcome instanceof Failure)) return;
    context.axes.length = axisCount;
    context.budget.spend(COST.failure);
    memo.outcome = withArguments(outcome, statement.parameters ?? [], given);
  }
}

function withArguments(failure: Failure, names: readonly Name[], given: readonly Scalar[]): Failure {
  return given.reduceRight(
    (inner: Failure, value, i) => (typeof value === "number" ? inner.when(names[i].text, value) : inner),
    failure,
  );
}
