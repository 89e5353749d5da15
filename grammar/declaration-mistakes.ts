import { edit, error, fix, insertion, quote, rewrite, type Fix, type Problem } from "./problem";
import type { Span, Token } from "./tree";

const NUMBER_KINDS = new Map([
  ...["integer", "int", "integers", "whole"].map((word) => [word, "integer"] as const),
  ...["binary", "bin", "bool", "boolean"].map((word) => [word, "binary"] as const),
  ["complex", "complex"],
]);

export function squareBrackets(opener: Token): Fix[] {
  return opener.partner ? [fix("Use square brackets", edit(opener, "["), edit(opener.partner, "]"))] : [];
}

/** Recognises a habit from another language at `tokens[at]`, outside any bracket of a declaration. */
export function foreignDeclaration(tokens: readonly Token[], at: number): Problem | undefined {
  const [keyword] = tokens;
  const token = tokens[at];
  const unexpected = (message: string, ...fixes: Fix[]) => error("unexpected", token, message, ...fixes);
  if (at === 2 && keyword.kind === "let" && token.kind === "[")
    return unexpected("A `let` takes arguments, as in `let g(i) = ...`; a `param` takes subscripts.");
  if (at === 2 && keyword.kind === "param" && token.kind === "(")
    return unexpected("A function is declared with `let`; subscripts take `[ ]`.", rewrite(keyword, "let"));
  if (at === 2 && keyword.kind === "param" && token.kind === "in")
    return unexpected(
      "A param's range follows its value: `param a = 1 in [0, 2]`. For an unknown, write `var`.",
    );
  if (keyword.kind === "show" && token.kind === "=" && tokens[at - 1].kind === "name")
    return unexpected(
      "A label ends with a colon.",
      fix("Write `:`", edit({ start: tokens[at - 1].end, end: token.end }, ":")),
    );
  if (keyword.kind !== "var") return undefined;
  const previous = tokens[at - 1];
  if (token.kind === "(")
    return unexpected("Subscripts take square brackets: `var x[1..n]`.", ...squareBrackets(token));
  if (token.kind === "=") {
    const mend = fix("Write `start`", edit({ start: previous.end, end: token.end }, " start"));
    return unexpected("A variable's first value follows `start`; a constant is a `param`.", mend);
  }
  const last = tokens[at + 1];
  if (token.kind === "," && at + 2 === tokens.length && NUMBER_KINDS.get(last.text) === last.text)
    return unexpected(
      `${quote(last.text)} follows without a comma.`,
      fix("Remove the comma", edit(token, "")),
    );
  const meant = NUMBER_KINDS.get(token.text.toLowerCase());
  if (meant && meant !== token.text) return unexpected(`Write ${quote(meant)}.`, rewrite(token, meant));
  const leading = at === 2 && token.kind === "name" && NUMBER_KINDS.get(previous.text.toLowerCase());
  if (leading)
    return unexpected(`${quote(leading)} follows the names: ${quote(`var ${token.text} ${leading}`)}.`);
  if (token.kind === "name" && previous.kind === "name")
    return unexpected("Variables are separated by commas.", fix("Insert `,`", insertion(previous.end, ",")));
  return undefined;
}

export function missingKeyword(name: Token, isFunction: boolean): Problem {
  const keywords = isFunction ? ["let"] : ["param", "let"];
  const mends = keywords.map((word) =>
    fix(`Declare it with ${quote(word)}`, insertion(name.start, `${word} `)),
  );
  const message =
    "A declaration begins with `param` for a constant, or `let` for an expression or a function.";
  return error("missing-keyword", name, message, ...mends);
}

export function doubledEquals(sign: Token): Problem {
  return error("wrong-symbol", sign, "A value is given with a single `=`.", rewrite(sign, "="));
}

const CLAUSES = {
  lower: "a lower bound",
  upper: "an upper bound",
  initial: "a start",
  numberKind: "a kind of number",
};

export function repeatedClause(part: keyof typeof CLAUSES, clause: Span): Problem {
  return error("unexpected", clause, `This declaration already has ${CLAUSES[part]}.`);
}
