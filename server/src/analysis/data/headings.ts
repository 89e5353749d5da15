import { quote } from "../../../../grammar/problem";
import { nearest } from "../../../../grammar/spelling";
import { DataFault } from "./data-fault";
import { tidy } from "./numerals";
import { isUnit } from "./words";

const MOST_LISTED = 12;

const loosely = (name: string) =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_-]/g, "");

/** Whether a heading is the name asked for, strictest first. */
const MATCHES: readonly ((heading: string, name: string) => boolean)[] = [
  (heading, name) => heading === name,
  (heading, name) => heading.toLowerCase() === name.toLowerCase(),
  (heading, name) => loosely(heading) === loosely(name),
  (heading, name) => withoutUnit(heading) === name,
  (heading, name) => loosely(withoutUnit(heading)) === loosely(name),
];

/** `Height` for `Height [m]`, `Height (m)`, `Height / m`, `Height, m` and `Height in m`. */
export function withoutUnit(heading: string): string {
  const at = heading.search(/[[(/,]| in /);
  const isFollowedByUnit = at > 0 && isUnit(heading.slice(at).replace(/^(?:[/,]| in )/, ""));
  return isFollowedByUnit ? heading.slice(0, at).trim() : heading;
}

/** The position of the heading, counted from 0. */
export function positionOf(headings: readonly string[], name: string, file: string): number | undefined {
  const wanted = tidy(name);
  for (const matches of MATCHES) {
    const found = headings.flatMap((heading, i) => (loosely(heading) && matches(heading, wanted) ? [i] : []));
    if (found.length === 1) return found[0];
    if (found.length === 0) continue;
    const [first, second] = found.map((i) => headings[i]);
    const advice = first === second ? "Rename one" : `Write it in full, such as ${quote(first)}`;
    throw new DataFault(
      "bad-data",
      `${file} has ${found.length} columns called ${quote(name)}. ${advice}, or give its number, such as ${found[0] + 1}.`,
    );
  }
  return undefined;
}

export function unknownColumn(names: readonly string[], name: string, file: string): DataFault {
  const meant = nearest(name, names) ?? names.find((heading) => nearest(name, [withoutUnit(heading)]));
  const listed =
    names.slice(0, MOST_LISTED).map(quote).join(", ") + (names.length > MOST_LISTED ? ", ..." : "");
  const advice = meant
    ? `Did you mean ${quote(meant)}?`
    : names.length > 0
      ? `Its columns are ${listed}.`
      : "It has no header, so give the column's number, such as 1.";
  return new DataFault("unknown-column", `${file} has no column ${quote(name)}. ${advice}`, meant);
}
