import type { Folding, Store } from "../terms";

export type NumberType = "integer" | "real" | "complex";

/** The first and last values of a counter, and the one beyond the last. */
export interface LoopEnds {
  readonly counter: string;
  readonly first: string;
  readonly last: string;
  readonly beyond: string;
  readonly isDownward: boolean;
}

export interface Parameter {
  readonly name: string;
  readonly type: NumberType;
  /** None for a single number. */
  readonly counts: readonly string[];
}

export interface WrittenRoutine {
  readonly name: string;
  /** What the user calls it by, if it is for the user. */
  readonly publicName?: string;
  readonly remark: readonly string[];
  readonly parameters: readonly Parameter[];
  /** The names of the constants that it reads, itself or through its calls. */
  readonly constants: readonly string[];
  readonly unused: readonly string[];
  readonly result: Parameter;
  readonly body: readonly string[];
}

export interface Parts {
  readonly heading: readonly string[];
  readonly constants: readonly string[];
  readonly helpers: readonly string[];
  readonly routines: readonly WrittenRoutine[];
  readonly hasComplex: boolean;
}

/** How a language spells each thing. A statement that it does not need is an empty list of lines. */
export interface Dialect {
  readonly commentMark: string;
  /** Keywords, and the names that the code or its libraries need. */
  readonly reserved: ReadonlySet<string>;
  /** A valid name that is as like the model's as can be. */
  identifier(name: string): string;
  /** Whether a whole number is of another type than a real one, with another division. */
  readonly hasIntegerDivision?: true;
  /** Whether a function sees no constants but those that it is given. */
  readonly passesConstants?: true;
  readonly firstSubscript: 0 | 1;
  readonly and: string;
  /** Without it, a power is the built-in `pow`. */
  readonly powerSign?: string;
  /** `$0` stands for the first argument, and `@0` for the same in brackets if it needs them. */
  builtin(name: string, isComplex: boolean): string;
  /** The functions that built-ins need and the language lacks, by name, each after those that it calls. */
  readonly helpers: Readonly<Record<string, string>>;
  readonly infinity: string;
  readonly undefined: string;
  imaginary(factor: string): string;
  entry(name: string, subscripts: readonly string[]): string;
  conditional?(test: string, yes: string, no: string): string;
  comprehension?(operator: Folding, member: string, loop: LoopEnds, test?: string): string | undefined;
  list?(items: readonly string[]): string;
  declare(name: string, type: NumberType, value?: string): string[];
  assign(target: string, value: string, operator?: "+" | "*"): string;
  loop(ends: LoopEnds, body: readonly string[]): string[];
  branch(test: string, yes: readonly string[], no?: readonly string[]): string[];
  /** Makes room for an array that a function returns. */
  allocate(result: Parameter): string[];
  /** Ends a function. `value` is the name of the result, where that has been filled in. */
  finish(result: Parameter, value: string): string[];
  constant(name: string, store: Store): string[];
  /** The paragraphs of the file. */
  file(parts: Parts): (readonly string[])[];
}
