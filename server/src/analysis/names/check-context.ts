import { decimalCommaWithin } from "../../../../grammar/decimal-comma";
import type { Call, Expression, Name, Span, Statement } from "../../../../grammar/tree";
import type { Problem, Problems } from "../problems";
import type { Source } from "../source";
import { isFunction, type Definition, type Meaning, type NameTable } from "./name-table";

/** A use of a name that nothing in scope declares. It is explained once the whole text has been read. */
export interface Unresolved {
  readonly name: Name;
  readonly statement: Statement;
  /** `entry` is the `x` of `x[i]`. */
  readonly role: "value" | "function" | "entry";
  /** The array, and which of its subscripts, that the name helps to pick an entry of. */
  readonly subscriptOf?: { readonly array: Definition; readonly position: number };
  /** The `sum(e)` or `max(e)` around it that lacks a `for`. */
  readonly aggregate?: Call;
}

/** The number of subscripts that a value takes; undefined where an error hides it, or only expansion can tell. */
export type Rank = number | undefined;

/** What the checks of one text share. */
export interface Findings {
  readonly source: Source;
  readonly table: NameTable;
  readonly problems: Problems;
  readonly unresolved: Unresolved[];
  /** The statements that have an error, and so are not expanded. */
  readonly faulty: Set<Statement>;
  /** The paths that `csv` calls name. */
  readonly paths: Set<string>;
  /** The names that `param`, `var` and `let` declare anywhere in the text. */
  readonly globals: ReadonlySet<string>;
  /** Whether an array is an operand anywhere, or passes through a function. */
  computesWithArrays: boolean;
}

/** The state of checking one statement. */
export abstract class CheckContext {
  readonly source: Source;
  readonly table: NameTable;
  subscriptOf: Unresolved["subscriptOf"];
  aggregate: Unresolved["aggregate"];
  /** Loop and subscript names in scope. */
  loopCount = 0;
  /** The errors and unknown names met so far. */
  faultCount = 0;
  /** Whether anything met so far is an array, or needs an argument to be one. */
  handlesArrays = false;
  /** In a statement that could not be read, names are still tied to their meanings, but errors would be echoes. */
  isQuiet: boolean;

  constructor(
    readonly statement: Statement,
    readonly findings: Findings,
  ) {
    this.source = findings.source;
    this.table = findings.table;
    this.isQuiet = statement.state === "broken";
    if (statement.state !== "sound") findings.faulty.add(statement);
  }

  abstract rankOf(expression: Expression): Rank;
  /** For what arithmetic or a function works on, be it a number or an array. */
  abstract operand(expression: Expression): Rank;
  abstract scalar(expression: Expression): 0;
  /** For the parts of something that is already reported: their names count, whatever their shapes. */
  abstract anything(expressions: readonly Expression[]): undefined;
  /** A comparison in `if` or `where`. */
  abstract condition(expression: Expression): void;

  /** Takes the problem's maker, so that a text with thousands of errors is not slowed by wording them. */
  report(describe: () => Problem): void {
    const { problems } = this.findings;
    if (this.isQuiet) return;
    const problem = problems.isFull ? undefined : describe();
    if (problem) problems.add(problem);
    if (problem?.severity !== "warning") this.noteFault();
  }

  resolve(name: Name, role: Unresolved["role"]): Meaning | undefined {
    const found = this.table.lookUp(name.text);
    // A `gamma` that is not called, and is declared further down, does not mean the built-in function.
    const isEarly =
      role !== "function" &&
      typeof found === "string" &&
      isFunction(found) &&
      this.findings.globals.has(name.text);
    const meaning = this.table.use(name, isEarly ? undefined : found);
    if (meaning !== undefined) return meaning;
    this.noteFault();
    const { statement, subscriptOf, aggregate } = this;
    if (!this.isQuiet) this.findings.unresolved.push({ name, statement, role, subscriptOf, aggregate });
    return undefined;
  }

  /** Where there are items too many, decimal commas in or just before `span` may be the cause. */
  decimalCommaAround({ start, end }: Span, surplus: number): Problem | undefined {
    return decimalCommaWithin(this.statement.tokens, { start: start - 1, end }, surplus);
  }

  quietly(check: () => void): void {
    const wasQuiet = this.isQuiet;
    this.isQuiet = true;
    check();
    this.isQuiet = wasQuiet;
  }

  private noteFault(): void {
    this.faultCount++;
    this.findings.faulty.add(this.statement);
  }
}

export function withoutGroups(expression: Expression): Expression {
  while (expression.kind === "group") expression = expression.inner;
  return expression;
}

/** That of values which go entry by entry, a single number spreading. */
export function commonRank(ranks: readonly Rank[]): Rank {
  const arrays = ranks.filter((rank) => rank !== 0);
  return arrays.length === 0 ? 0 : arrays.every((rank) => rank === arrays[0]) ? arrays[0] : undefined;
}
