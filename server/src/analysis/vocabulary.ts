import { MATH_FUNCTIONS } from "../expression/functions";

export interface FunctionFacts {
  readonly parameters: readonly string[];
  /** It takes any number of arguments from one up. */
  readonly variadic?: true;
  readonly lastIsOptional?: true;
  /** Where it has the form `name(e for ...)`, what that `for` may run over. */
  readonly runsOver?: readonly ("range" | "interval")[];
  readonly help: string;
}

function extremum(which: string, where: string): FunctionFacts {
  const help = `The ${which} of its arguments, of a list, or of \`e for i in 1..n\`. Over an interval, as in \`e for t in [a, b]\`, it may stand where a ${where} value is better.`;
  return { parameters: ["a", "b"], variadic: true, runsOver: ["interval", "range"], help };
}

function accumulation(what: string, empty: number): FunctionFacts {
  const help = `The ${what} of \`e for i in 1..n\`, or of a list. An empty ${what} is ${empty}.`;
  return { parameters: ["e"], runsOver: ["range"], help };
}

export const FUNCTIONS: ReadonlyMap<string, FunctionFacts> = new Map<string, FunctionFacts>([
  ...[...MATH_FUNCTIONS].map(([name, { parameters, help }]) => [name, { parameters, help }] as const),
  ["re", { parameters: ["z"], help: "The real part." }],
  ["im", { parameters: ["z"], help: "The imaginary part." }],
  ["conj", { parameters: ["z"], help: "The complex conjugate." }],
  ["arg", { parameters: ["z"], help: "The angle of a complex number, in (-pi, pi]." }],
  ["sum", accumulation("sum", 0)],
  ["prod", accumulation("product", 1)],
  ["min", extremum("least", "larger")],
  ["max", extremum("greatest", "smaller")],
  [
    "integral",
    {
      parameters: ["e"],
      runsOver: ["interval"],
      help: "The integral of `e for t in [a, b]`, also over several indices. The ends may depend on an index or a variable.",
    },
  ],
  [
    "diff",
    {
      parameters: ["e", "t", "order"],
      lastIsOptional: true,
      help: "The derivative of `e` by an index or an argument `t`. The order is 1 unless given. For a `let` of one argument, `p'(t)` says the same.",
    },
  ],
  [
    "dot",
    { parameters: ["u", "v"], help: "The sum of the products of two lists' entries. It does not conjugate." },
  ],
  [
    "transpose",
    {
      parameters: ["A"],
      help: "A matrix with its rows for columns, or a list as a row. It does not conjugate.",
    },
  ],
  [
    "norm",
    {
      parameters: ["v", "p"],
      lastIsOptional: true,
      help: "The p-norm of a list: Euclidean unless `p` is given, which is at least 1, or `inf`.",
    },
  ],
  [
    "if",
    {
      parameters: ["condition", "then", "else"],
      help: "`then` where the comparison holds, and `else` where it does not. Only the chosen branch counts.",
    },
  ],
  ["length", { parameters: ["list"], help: "The number of entries of a list, or of rows of a matrix." }],
  [
    "interp",
    {
      parameters: ["xs", "ys", "t"],
      help: "The piecewise linear function through the points (xs[i], ys[i]), at t. It is undefined beyond them.",
    },
  ],
  [
    "csv",
    {
      parameters: ["file", "column"],
      help: 'A column of a data file, as a list: `csv("data.csv", "y")`. The path is relative to the model.',
    },
  ],
]);

export const CONSTANTS: ReadonlyMap<string, { readonly value: number; readonly help: string }> = new Map([
  ["pi", { value: Math.PI, help: "The ratio of a circle's circumference to its diameter." }],
  ["inf", { value: Infinity, help: "Infinity, for a bound that is absent." }],
]);

/** Spellings from papers and from other tools. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ["ln", "log"],
  ["arcsin", "asin"],
  ["arccos", "acos"],
  ["arctan", "atan"],
  ["arcsinh", "asinh"],
  ["arccosh", "acosh"],
  ["arctanh", "atanh"],
  ["√", "sqrt"],
  ["‖", "norm"],
  ["π", "pi"],
  ["∞", "inf"],
  ["Inf", "inf"],
]);

/** The plain name of the built-in that `word` spells. */
export function builtinNamed(word: string): string | undefined {
  return FUNCTIONS.has(word) || CONSTANTS.has(word) ? word : ALIASES.get(word);
}
