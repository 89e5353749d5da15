import { foreignDeclaration, squareBrackets } from "./declaration-mistakes";
import { KEYWORDS } from "./keywords";
import { paperSet } from "./paper-sets";
import { between, edit, error, fix, quote, rewrite, textOf, type Problem } from "./problem";
import { endsOperand, isCloser, isOpener, isRelation, isStatementKeyword } from "./tokens";
import type { Power, Span, Token } from "./tree";

/** Where the parser could not go on. */
interface Spot {
  readonly tokens: readonly Token[];
  readonly at: number;
  readonly token: Token;
  readonly previous: Token | undefined;
  /** The innermost open bracket, and the token before that. */
  readonly opener: Token | undefined;
  readonly beforeOpener: Token | undefined;
}

/** Recognises one habit from another notation, and says how it is written here. */
type Mistake = (spot: Spot) => Problem | undefined;

const strayCloser: Mistake = ({ token }) => {
  if (!isCloser(token) || token.partner) return undefined;
  const removal = fix(`Remove the ${quote(token.kind)}`, edit(token, ""));
  return error("mismatched-bracket", token, `This ${quote(token.kind)} closes no bracket.`, removal);
};

const openInterval: Mistake = ({ token, opener, beforeOpener }) => {
  if (token.kind !== "," || opener?.kind !== "(" || beforeOpener?.kind !== "in") return undefined;
  const message = "An interval includes its ends, and is written `[a, b]`.";
  return error("bad-domain", between(opener, opener.partner ?? token), message, ...squareBrackets(opener));
};

const rangeInBrackets: Mistake = ({ token, opener, beforeOpener }) => {
  if (!["..", ":", ";"].includes(token.kind) || !opener?.partner) return undefined;
  if (beforeOpener?.kind === "in") {
    const interval = fix("Make it an interval", edit(token, ", "));
    const range = fix(
      "Make it a range of integers",
      edit(opener, ""),
      edit(token, ".."),
      edit(opener.partner, ""),
    );
    const message =
      "Write `[a, b]` for a continuous interval, or `a..b` without brackets for a range of integers.";
    return error("bad-domain", between(opener, opener.partner), message, interval, range);
  }
  if (token.kind === ";")
    return error(
      "unexpected",
      token,
      "Items are separated by `,`, and a matrix is written `[[1, 2], [3, 4]]`.",
    );
  return error(
    "unexpected",
    token,
    "A range stands only in a `for`, a declaration or a subscript. For a list of integers, write `[i for i in 1..n]`.",
  );
};

const repeatedSubscripts: Mistake = ({ token, previous }) => {
  if (token.kind !== "[" || previous?.kind !== "]" || previous.end !== token.start) return undefined;
  const span = between(previous, token);
  return error(
    "unexpected",
    span,
    "Subscripts share one bracket: `a[i, j]`.",
    fix("Join the subscripts", edit(span, ", ")),
  );
};

const wrongDeclaration: Mistake = ({ tokens, at, opener }) =>
  opener ? undefined : foreignDeclaration(tokens, at);

const wholeRange: Mistake = ({ token, previous, opener, beforeOpener }) => {
  const isSubscript = opener?.kind === "[" && endsOperand(beforeOpener);
  if (token.kind !== ":" || !isSubscript || (previous !== opener && previous?.kind !== ",")) return undefined;
  return error("colon-range", token, "A part of an array names its range: `A[i, 1..n]` is a row.");
};

const loopWithoutFor: Mistake = ({ tokens, at, token, opener }) => {
  if (token.kind !== "," || opener || tokens[at + 1]?.kind !== "name" || tokens[at + 2]?.kind !== "in")
    return undefined;
  if (!tokens.some(isRelation) || isStatementKeyword(tokens[0])) return undefined;
  const mend = fix("Insert `for`", edit({ start: token.start, end: tokens[at + 1].start }, " for "));
  return error("unexpected", token, "What a constraint runs over follows `for`, or `∀`.", mend);
};

const membership: Mistake = ({ token }) => {
  if (token.kind !== "in") return undefined;
  const message =
    "`in` stands only after `for` and a name, or in a `var` or `param`. As a constraint, write `low <= e <= high`.";
  return error("unexpected", token, message);
};

const secondAgainst: Mistake = ({ tokens, at, token, opener }) => {
  const isSecond =
    token.kind === "," && !opener && tokens.slice(0, at).some(({ kind }) => kind === "against");
  if (token.kind !== "against" && !isSecond) return undefined;
  const message =
    "A plot has one `against`, before its `for`: `plot y(t) against x(t) for t in [0, 1]`. Plots with one label share a figure.";
  return error("unexpected", token, message);
};

const twoStatements: Mistake = ({ tokens, at, token, opener }) => {
  const next = tokens[at + 1];
  if (token.kind !== "," || opener || !next) return undefined;
  const { kind } = tokens[0];
  if (kind === "minimize" || kind === "maximize") return undefined;
  const keyword = kind === "var" || kind === "param" || kind === "let" ? ` ${kind}` : "";
  const message = "A comma does not separate statements. Start a new line, or use `;`.";
  return error("unexpected", token, message, fix("Start a new statement", edit(token, `;${keyword}`)));
};

const loopOutOfPlace: Mistake = ({ tokens, token, opener }) => {
  if (token.kind === "where")
    return error("unexpected", token, "`where` narrows a `for`, and stands after it.");
  if (token.kind !== "for") return undefined;
  if (token === tokens[0])
    return error("unexpected", token, "`for` follows its constraint: `g(t) <= 0 for t in [0, 1]`.");
  const isDeclaration = !opener && (tokens[0].kind === "var" || tokens[0].kind === "param");
  const advice = isDeclaration
    ? "Name the subscript where it is declared: `h[i in 1..n]`."
    : "Put it inside `sum(e for ...)`, `max(e for ...)`, `integral(e for ...)` or `[e for ...]`.";
  return error("unexpected", token, `\`for\` cannot stand here. ${advice}`);
};

const namedObjective: Mistake = ({ tokens, at, token }) => {
  if (!["minimize", "maximize"].includes(tokens[0].kind) || tokens[1].kind !== "name") return undefined;
  const followsHead = at === 2 || tokens[2]?.partner === tokens[at - 1];
  if (!followsHead || (token.kind !== ":" && token.kind !== "=")) return undefined;
  const span = between(tokens[1], token);
  const message = "The objective takes no label or name. To name it, use a `let`.";
  return error("unexpected", span, message, fix("Remove the name", edit(span, "")));
};

const comparisonOutOfPlace: Mistake = ({ token, previous }) => {
  if (!isRelation(token) || !endsOperand(previous)) return undefined;
  const message =
    "A comparison belongs in a constraint after `subject to`, in `where`, or first in `if(...)`.";
  return error("unexpected", token, message);
};

/** These hold whatever the parser was waiting for. */
const ANYWHERE: readonly Mistake[] = [
  strayCloser,
  wrongDeclaration,
  wholeRange,
  ({ tokens, at }) => paperSet(tokens, at),
];

const AFTER_A_WHOLE: readonly Mistake[] = [
  ...ANYWHERE,
  openInterval,
  rangeInBrackets,
  repeatedSubscripts,
  loopWithoutFor,
  secondAgainst,
  twoStatements,
  loopOutOfPlace,
  membership,
  namedObjective,
  comparisonOutOfPlace,
];

function recognise(mistakes: readonly Mistake[], tokens: readonly Token[], at: number): Problem | undefined {
  if (at >= tokens.length) return undefined;
  const token = tokens[at];
  const opened = tokens.findLastIndex(
    (t, i) => i < at && isOpener(t) && (t.partner?.end ?? Infinity) > token.start,
  );
  const spot = {
    tokens,
    at,
    token,
    previous: tokens[at - 1],
    opener: tokens[opened],
    beforeOpener: tokens[opened - 1],
  };
  return mistakes.map((mistake) => mistake(spot)).find((problem) => problem !== undefined);
}

/** The error for a token that follows something complete. */
export function surplus(tokens: readonly Token[], at: number): Problem {
  const place = at > 0 ? `follow ${quote(tokens[at - 1].text)}` : "begin a statement";
  const plain = error("unexpected", tokens[at], `${quote(tokens[at].text)} cannot ${place}.`);
  return recognise(AFTER_A_WHOLE, tokens, at) ?? plain;
}

/** The error for the lack of `wanted` at `tokens[at]`, which may be the end of the statement. */
export function lack(tokens: readonly Token[], at: number, wanted: string): Problem {
  if (at === 0) return surplus(tokens, at);
  const [previous, token] = [tokens[at - 1], tokens[at]];
  const isReserved = wanted === "a name" && token && previous.kind !== "for" && KEYWORDS.includes(token.kind);
  if (isReserved && (previous.kind !== "," || at + 1 === tokens.length))
    return error("reserved-word", token, `${quote(token.text)} is a keyword, so it cannot be a name.`);
  const found = token ? `, not ${quote(token.text)}` : "";
  const plain = error(
    "incomplete",
    token ?? previous,
    `Expected ${wanted} after ${quote(previous.text)}${found}.`,
  );
  return recognise(ANYWHERE, tokens, at) ?? plain;
}

export function absoluteBars(text: string, opener: Token, inner: Span, closer: Token | undefined): Problem {
  const spelling = quote(`abs(${closer ? textOf(text, inner) : "x"})`);
  const mends = closer ? [fix(`Write ${spelling}`, edit(opener, "abs("), edit(closer, ")"))] : [];
  return error(
    "absolute-bars",
    between(opener, closer ?? opener),
    `An absolute value is written ${spelling}.`,
    ...mends,
  );
}

/** `||x||`, whose outer bars are `opener` and `closer`. */
export function doubleBars(text: string, opener: Token, inner: Span, closer: Token): Problem {
  const span = between(opener, closer);
  const spelling = `norm(${textOf(text, inner)})`;
  return error("absolute-bars", span, `A norm is written ${quote(spelling)}.`, rewrite(span, spelling));
}

/** `√x^2`, in which the root may or may not reach over the exponent. */
export function rootOfPower(text: string, sign: Token, power: Power): Problem {
  const span = between(sign, power);
  const [base, exponent] = [power.base, power.exponent].map((part) => textOf(text, part).normalize("NFKC"));
  const readings = [`sqrt(${base}^${exponent})`, `sqrt(${base})^${exponent}`];
  const message = `It is unclear how far the root reaches. Write ${readings.map(quote).join(" or ")}.`;
  return error("ambiguous-root", span, message, ...readings.map((reading) => rewrite(span, reading)));
}
