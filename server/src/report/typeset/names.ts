import { escapeTex, GREEK } from "./letters";

const SPELLED_GREEK = new Set([...GREEK.values()].filter((name) => !name.startsWith("var")));

/** Functions that a book or TeX has a name for, by each of their spellings. */
const OPERATORS = new Map([
  ..."sin cos tan sinh cosh tanh exp log ln min max arg"
    .split(" ")
    .map((name) => [name, `\\${name}`] as const),
  ...["sin", "cos", "tan"].flatMap((name) =>
    [`a${name}`, `arc${name}`].map((spelling) => [spelling, `\\arc${name}`] as const),
  ),
  ...["sinh", "cosh", "tanh"].flatMap((name) =>
    [`a${name}`, `arc${name}`].map((spelling) => [spelling, `\\operatorname{ar${name}}`] as const),
  ),
  ["re", "\\operatorname{Re}"],
  ["im", "\\operatorname{Im}"],
  ["sign", "\\operatorname{sgn}"],
  ["log2", "\\log_{2}"],
  ["log10", "\\log_{10}"],
]);

/** A user's name. Digits after a single letter, as in `x1`, become a subscript. */
export function nameTex(name: string): string {
  const [, stem, digits] = /^(.+?)_?(\d*)$/su.exec(name) ?? [name, name, ""];
  const symbol = digits || stem === name ? symbolTex(stem) : undefined;
  if (symbol) return digits ? `${symbol}_{${digits}}` : symbol;
  return `\\textit{${escapeTex(name)}}`;
}

function symbolTex(stem: string): string | undefined {
  if (/^[a-z]$/i.test(stem)) return stem;
  const greek = GREEK.get(stem) ?? (SPELLED_GREEK.has(stem) ? stem : undefined);
  return greek && `{\\${greek}}`;
}

export function builtinTex(name: string): string {
  return OPERATORS.get(name) ?? `\\operatorname{${escapeTex(name)}}`;
}
