import { decimalCommaWithin } from "./decimal-comma";
import { between, error, fix, insertion, quote, rewrite, textOf, type Problem } from "./problem";
import type { Domain, Expression, Power, Token } from "./tree";

/** What follows `in`, where it has no `..`. */
export function intervalOf(written: Expression): Domain {
  const { start, end } = written;
  if (written.kind === "list" && written.items.length === 2 && !written.loop)
    return { kind: "interval", start, end, low: written.items[0], high: written.items[1] };
  return { kind: "malformed", start, end, low: written, high: { kind: "missing", start: end, end } };
}

export function malformedDomain(text: string, tokens: readonly Token[], written: Expression): Problem {
  if (written.kind === "list") {
    const message =
      "An interval has two ends: `[a, b]`. To run over a list `v`, write `for i in 1..length(v)` and use `v[i]`.";
    return (
      decimalCommaWithin(tokens, written, written.items.length - 2) ?? error("bad-domain", written, message)
    );
  }
  if (tokens[0].kind === "var" && /^[ℝR](?!\w)/.test(textOf(text, written)))
    return error(
      "bad-domain",
      written,
      "A variable without bounds is free: write `var x`, or `var x[1..n]`.",
    );
  if (tokens[0].kind === "var" && /^[ℂC](?!\w)/.test(textOf(text, written)))
    return error(
      "bad-domain",
      written,
      "A complex variable is declared `var z complex`, or `var z[1..n] complex`.",
    );
  if (tokens[0].kind === "var" && /^[ℤZℕN](?!\w)/.test(textOf(text, written)))
    return error(
      "bad-domain",
      written,
      "A whole number is declared `var k integer`, or `var k >= 0 integer`.",
    );
  if (/^(ℝ|R)$/.test(textOf(text, written)))
    return error(
      "bad-domain",
      written,
      "The whole line is written `[-inf, inf]`.",
      rewrite(written, "[-inf, inf]"),
    );
  if (written.kind === "power" && written.base.kind === "list") return boxForArray(text, tokens, written);
  const message = "Expected an interval such as `[0, 1]`, or a range of integers such as `1..n`.";
  const worded = /^(\S+)\s+to\s+(.+)$/i.exec(textOf(text, written));
  return error(
    "bad-domain",
    written,
    message,
    ...(worded ? [rewrite(written, `${worded[1]}..${worded[2]}`)] : []),
  );
}

/** `u in [-1, 1]^n`. */
function boxForArray(text: string, tokens: readonly Token[], box: Power): Problem {
  const name = tokens[tokens.findIndex(({ start }) => start === box.start) - 2];
  const size = textOf(text, box.exponent).normalize("NFKC");
  const spelling = `${name?.kind === "name" ? name.text : "u"}[1..${size}] in ${textOf(text, box.base)}`;
  const mends = name?.kind === "name" ? [rewrite(between(name, box), spelling)] : [];
  return error("bad-domain", box, `The name takes the subscripts: ${quote(spelling)}.`, ...mends);
}

export function sizeForRange(text: string, size: Expression): Problem {
  const range = quote(`1..${textOf(text, size)}`);
  const message = `Give the subscript's range, such as ${range}, and not its size.`;
  return error("bad-domain", size, message, fix(`Write ${range}`, insertion(size.start, "1..")));
}

export function colonRange(text: string, { low, high }: Domain, colon: Token): Problem {
  const range = quote(`${textOf(text, low)}..${textOf(text, high)}`);
  const mend = fix(`Write ${range}`, { start: low.end, end: high.start, text: ".." });
  return error("colon-range", colon, `A range of integers is written ${range}.`, mend);
}

export function rangeForBounds(domain: Domain, isWhole: boolean): Problem {
  const comma = { start: domain.low.end, end: domain.high.start, text: ", " };
  const closed = (end: string) => [insertion(domain.start, "["), comma, insertion(domain.end, end)];
  const mends = [fix("Make it an interval", ...closed("]"))];
  if (!isWhole) mends.push(fix("Make it an interval of whole numbers", ...closed("] integer")));
  const message =
    "A variable's bounds are an interval: `[low, high]`. For whole numbers, `integer` follows it.";
  return error("bad-domain", domain, message, ...mends);
}

export function equalsForIn(name: Token, sign: Token, next: Token | undefined): Problem {
  const mend = fix("Write `in`", { start: name.end, end: next?.start ?? sign.end, text: " in " });
  return error("wrong-symbol", sign, "Write `in` instead of `=`.", mend);
}
