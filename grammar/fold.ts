import type { Span } from "./tree";

/** A text in which typographic symbols are spelled in ASCII, so that only names and lone symbols hold other characters. */
export interface Folded {
  readonly text: string;
  /** Per character of `text`, the stretch of the original that it stands for. Absent where nothing changed. */
  readonly origins?: { readonly starts: readonly number[]; readonly ends: readonly number[] };
}

const SPELLINGS: readonly (readonly [string, string])[] = [
  ["≤⩽≦", "<="],
  ["≥⩾≧", ">="],
  ["≠", "!="],
  ["−–—‐‑‒﹣", "-"],
  ["×·⋅∙•∗⨯✕", "*"],
  ["÷∕⁄", "/"],
  ["ˆ", "^"],
  ["∈∊", " in "],
  ["∀", " for "],
  ["∞", " ∞ "],
  ["‥", ".."],
  ["、", ","],
  ["。", "."],
  ["【", "["],
  ["】", "]"],
  ["“”„", '"'],
  ["‘’′´", "'"],
  ["″", "''"],
  ["‴", "'''"],
  ["⁗", "''''"],
  ["√", " √ "],
  ["\u0085\u2028\u2029", "\n"],
];

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ";
const NORM_BARS = /^[‖∥]/;
const FOREIGN = new RegExp(`([${SUPERSCRIPTS}]+)|[‖∥](?:_?[₀-₉]+|_?∞|_\\d+|_inf\\b)?|[^\\0-\\x7f]`, "gu");

/** The lexer has no use for this character, so it reports whatever is folded to it. */
const UNKNOWN = "?";

export function fold(original: string): Folded {
  if (!/[\x80-\uffff]/.test(original)) return { text: original };
  const pieces: string[] = [];
  const starts: number[] = [];
  const ends: number[] = [];
  const put = (piece: string, start: number, end: number) => {
    pieces.push(piece);
    for (let i = 0; i < piece.length; i++) {
      starts.push(start);
      ends.push(end);
    }
  };
  const copy = ({ start, end }: Span) => {
    pieces.push(original.slice(start, end));
    for (let at = start; at < end; at++) {
      starts.push(at);
      ends.push(at + 1);
    }
  };
  const spellings = new Map<string, string>();
  let done = 0;
  for (const { 0: found, 1: raised, index } of original.matchAll(FOREIGN)) {
    copy({ start: done, end: index });
    done = index + found.length;
    const plain =
      spellings.get(found) ?? (raised ? raised.normalize("NFKC").replaceAll("−", "-") : plainSpelling(found));
    spellings.set(found, plain);
    if (raised) putExponent(plain, index, put);
    else put(plain, index, done);
  }
  copy({ start: done, end: original.length });
  return { text: pieces.join(""), origins: { starts, ends } };
}

function putExponent(plain: string, start: number, put: (piece: string, start: number, end: number) => void) {
  const isSingle = /^(\d+|[a-z])$/.test(plain);
  const end = start + plain.length;
  put(isSingle ? "^" : "^(", start, start);
  for (let i = 0; i < plain.length; i++) put(plain[i], start + i, start + i + 1);
  put(isSingle ? " " : ") ", end, end);
}

function plainSpelling(character: string): string {
  if (NORM_BARS.test(character)) {
    const order = character.slice(1).normalize("NFKC").replace("_", "").replace("∞", "inf");
    return ` ‖${order && `_${order}`} `;
  }
  const listed = SPELLINGS.find(([characters]) => characters.includes(character));
  if (listed) return listed[1];
  const isFullWidth = character >= "\uff01" && character <= "\uff5e";
  const isMathematicalStyle = /[\u{1d400}-\u{1d7ff}ℎ]/u.test(character);
  if (isFullWidth || isMathematicalStyle) return character.normalize("NFKC");
  if (/[\p{L}\p{M}\p{Nd}₀-₉]/u.test(character)) return character;
  if (/\p{Cf}/u.test(character)) return "";
  return /\s/.test(character) ? " " : UNKNOWN;
}
