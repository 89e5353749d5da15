import type { Store } from "../terms";
import type { Dialect } from "./dialect";

const WIDTH = 100;
const INDENT = "    ";

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega";
const CYRILLIC = "a b v g d e zh z i j k l m n o p r s t u f kh ts ch sh shch _ y _ e yu ya";

/** The small letters of other alphabets, as they are spelled in this one. */
const SPELLINGS = new Map([
  ...GREEK.split(" ").map((name, k) => [String.fromCharCode(0x3b1 + k), name] as const),
  ...CYRILLIC.split(" ").map((name, k) => [String.fromCharCode(0x430 + k), name] as const),
  ...Object.entries({ ß: "ss", æ: "ae", ø: "o", ł: "l" }),
]);

export const words = (text: string): string[] => text.trim().split(/\s+/);

export const indented = (lines: readonly string[]): string[] => lines.map((line) => INDENT + line);

/** A name of ASCII letters, digits and underscores that begins with a letter. */
export function asciiName(name: string): string {
  const spelled = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/\W/gu, (letter) => {
      const small = SPELLINGS.get(letter.toLowerCase()) ?? `u${letter.codePointAt(0)?.toString(16)}`;
      return letter === letter.toLowerCase() ? small : small[0].toUpperCase() + small.slice(1);
    });
  return /^[a-z]/i.test(spelled) ? spelled : `x${spelled}`;
}

/** Fills lines with the items, between blanks. */
export function filled(items: readonly string[], width = WIDTH - INDENT.length): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + item.length < width) lines[last] += ` ${item}`;
    else lines.push(item);
  }
  return lines;
}

/** The user's text as lines of comment. Nothing in it can end the comment, join lines or name an encoding. */
export function comment({ commentMark }: Dialect, text: string): string[] {
  const [margin] = /^ */.exec(text) ?? [""];
  const plain = text.replace(/[\p{C}\p{Z}]/gu, " ").replace(/coding(?=[:=])/g, "$& ");
  return filled(words(plain), WIDTH - 3 - margin.length).map((line) =>
    `${commentMark} ${margin}${line.replace(/(\\|\?\?\/)$/, "$&.")}`.trimEnd(),
  );
}

/** With every digit, and a point or an exponent. */
export function realText(value: number, { infinity, undefined: nan }: Dialect): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? nan : `${value < 0 ? "-" : ""}${infinity}`;
  return String(value).replace(/^-?\d+$/, "$&.0");
}

/** Each entry of a constant. A complex one has no blanks, which in MATLAB would split it. */
export function entryTexts({ values, isComplex, isInteger }: Store, dialect: Dialect): string[] {
  if (!isComplex) return values.map((value) => (isInteger ? String(value) : realText(value, dialect)));
  return Array.from({ length: values.length / 2 }, (_, k) => {
    const [re, im] = [values[2 * k], values[2 * k + 1]];
    return `${realText(re, dialect)}${im < 0 ? "-" : "+"}${dialect.imaginary(realText(Math.abs(im), dialect))}`;
  });
}

/** An array as nested lists between the given brackets. It takes one line if that is short. */
export function nestedLists(
  entries: readonly string[],
  counts: readonly number[],
  brackets: string,
): string[] {
  if (counts.length === 0) return [entries[0]];
  const [open, close] = brackets;
  const size = entries.length / counts[0];
  const rows = Array.from({ length: counts[0] }, (_, k) =>
    nestedLists(entries.slice(k * size, (k + 1) * size), counts.slice(1), brackets),
  );
  const isShort = entries.length < WIDTH && rows.every((row) => row.length === 1);
  if (isShort && rows.join(", ").length < 0.7 * WIDTH) return [open + rows.join(", ") + close];
  const items = rows.flatMap((row) => row.with(-1, `${row.at(-1)},`));
  return [open, ...indented(counts.length > 1 ? items : filled(items)), close];
}

/** Puts text before the first line, and after the last. */
export function enclosed(before: string, lines: readonly string[], after = ""): string[] {
  return lines.map((line, k) => (k === 0 ? before : "") + line + (k === lines.length - 1 ? after : ""));
}

/** Spells a built-in as a call with all its arguments, unless the table has another way. */
export function spelling(table: Readonly<Record<string, string>>, name: string, prefix = ""): string {
  const spelled = Object.hasOwn(table, name) ? table[name] : prefix + name;
  return /[$@]/.test(spelled) || name === "pi" ? spelled : `${spelled}($*)`;
}
