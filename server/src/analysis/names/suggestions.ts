import { between, quote, rewrite, textOf, type Fix } from "../../../../grammar/problem";
import { nearest } from "../../../../grammar/spelling";
import type { Source } from "../source";
import { CONSTANTS, FUNCTIONS } from "../vocabulary";
import type { Unresolved } from "./check-context";
import type { Definition } from "./name-table";

export interface Habit {
  readonly advice: string;
  readonly fixes: readonly Fix[];
}

/** Functions of other tools that are written another way here. */
export const ADVICE: ReadonlyMap<string, string> = new Map([
  ["pow", "Write `a^b`."],
  ["power", "Write `a^b`."],
  ["square", "Write `x^2`."],
  ["cot", "Write `cos(x)/sin(x)`."],
  ["sec", "Write `1/cos(x)`."],
  ["zeros", "A single number spreads over an array, so `0` will do."],
  ["ones", "A single number spreads over an array; a list of ones is `[1 for i in 1..n]`."],
  ["eye", "Declare `param I[i in 1..n, j in 1..n] = if(i == j, 1, 0)`."],
  ["trace", "Write `sum(A[i, i] for i in 1..n)`."],
  ["inv", "For `inv(A)*b`, declare a variable `y`, and ask for `A*y == b`."],
  ["csc", "Write `1/sin(x)`."],
]);

const RENAMED: ReadonlyMap<string, string> = new Map([
  ["len", "length"],
  ["sup", "max"],
  ["fabs", "abs"],
  ["tg", "tan"],
  ["arctg", "atan"],
  ["interp1", "interp"],
  ["infinity", "inf"],
  ["arsinh", "asinh"],
  ["arcosh", "acosh"],
  ["artanh", "atanh"],
  ["arctan2", "atan2"],
  ["real", "re"],
  ["imag", "im"],
  ["angle", "arg"],
  ["phase", "arg"],
  ["conjugate", "conj"],
  ["int", "integral"],
  ["integrate", "integral"],
  ["quad", "integral"],
  ["derivative", "diff"],
  ["nchoosek", "binomial"],
  ["comb", "binomial"],
  ["γ", "gamma"],
  ["gammaln", "lgamma"],
  ["sgn", "sign"],
  ["ceiling", "ceil"],
  ["jv", "besselj"],
  ["iv", "besseli"],
]);

/** What to say of a name that stands for something else on paper or in other tools, with the mend where it is plain. */
export function habitOf(
  { name, role, statement, subscriptOf }: Unresolved,
  source: Source,
): Habit | undefined {
  if (role !== "value") return undefined;
  const { tokens } = statement;
  const at = tokens.findIndex(({ start }) => start === name.start);
  const [previous, next] = [tokens[at - 1], tokens[at + 1]];
  if (name.text === "e") {
    const advice = "For Euler's number write `exp(1)`, and `exp(t)` for `e^t`.";
    if (next?.kind !== "^") return { advice, fixes: [rewrite(name, "exp(1)")] };
    const [exponent, after] = [tokens[at + 2], tokens[at + 3]];
    const closer = exponent?.kind === "(" ? exponent.partner : undefined;
    const isLone = /^(name|number)$/.test(exponent?.kind ?? "") && !/^[([^']$/.test(after?.kind ?? "");
    const last = closer ?? (isLone ? exponent : undefined);
    if (!last || tokens[tokens.indexOf(last) + 1]?.kind === "^") return { advice, fixes: [] };
    const inside = closer ? { start: exponent.end, end: closer.start } : exponent;
    const words = textOf(source.text, inside);
    const plain = next.start === next.end ? words.normalize("NFKC").replaceAll("−", "-") : words;
    return { advice, fixes: [rewrite(between(name, last), `exp(${plain})`)] };
  }
  if (name.text === "T" && previous?.kind === "^" && tokens[at - 2].kind === "name") {
    const spelling = `transpose(${tokens[at - 2].text})`;
    return {
      advice: `For the transpose, write ${quote(spelling)}.`,
      fixes: [rewrite(between(tokens[at - 2], name), spelling)],
    };
  }
  if (name.text === "end" && subscriptOf)
    return { advice: "Give the last subscript itself, as in `x[2..n]`.", fixes: [] };
  return undefined;
}

/** What an unknown name was most likely meant to be, in the spelling to put in its place. */
export function suggestionFor(
  { name, role }: Unresolved,
  visible: readonly Definition[],
): string | undefined {
  const fits = ({ kind, rank }: Definition) =>
    role === "function" ? kind === "function" : kind !== "function" && (role === "value" || rank !== 0);
  const declared = visible.filter(fits).map((definition) => definition.name);
  const builtins = role === "function" ? FUNCTIONS.keys() : role === "value" ? CONSTANTS.keys() : [];
  const compound =
    role === "value"
      ? (asEntry(name.text, visible) ?? asProduct(name.text, visible) ?? asSymbol(name.text, visible))
      : undefined;
  const renamed = RENAMED.get(name.text.toLowerCase());
  return (
    (renamed && FUNCTIONS.has(renamed) === (role === "function") ? renamed : undefined) ??
    compound ??
    nearest(name.text, [...declared.reverse(), ...builtins])
  );
}

/** `x1`, `x_1` and `x₁` for `x[1]`. */
function asEntry(word: string, visible: readonly Definition[]): string | undefined {
  const plain = word.normalize("NFKC");
  for (const { name, rank } of visible) {
    const subscript =
      rank === 1 && plain.startsWith(name) && /^(?:_?(\d+)|_(\p{L}))$/u.exec(plain.slice(name.length));
    if (subscript) return `${name}[${subscript[1] ?? subscript[2]}]`;
  }
  return undefined;
}

/** `iω` for `1i*ω`, and `Aᵀ` for `transpose(A)`. */
function asSymbol(word: string, visible: readonly Definition[]): string | undefined {
  const isDeclared = (text: string) => visible.some(({ name }) => name === text);
  if (/^[ij]/.test(word) && isDeclared(word.slice(1))) return `1${word[0]}*${word.slice(1)}`;
  return word.endsWith("ᵀ") && isDeclared(word.slice(0, -1)) ? `transpose(${word.slice(0, -1)})` : undefined;
}

/** `xy` for `x*y`. A doubled letter is more often a slip of the finger. */
function asProduct(word: string, visible: readonly Definition[]): string | undefined {
  const numbers = visible
    .filter(({ kind, rank }) => kind !== "function" && rank === 0)
    .map(({ name }) => name);
  const factors = new Set([...numbers, "pi", "π"]);
  const first = [...factors].find(
    (name) => word.startsWith(name) && word !== name + name && factors.has(word.slice(name.length)),
  );
  return first && `${first}*${word.slice(first.length)}`;
}
