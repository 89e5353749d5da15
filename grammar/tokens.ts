import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import type { Problem } from "./problem";
import type { Token, TokenKind } from "./tree";

/** A token as Chevrotain needs it, and as the passes between lexer and parser may still change it. */
export interface Lexeme extends Token, IToken {
  kind: TokenKind;
  text: string;
  end: number;
  partner?: Lexeme;
  /** What is wrong with the token. With `breaks`, its statement cannot be understood. */
  fault?: { readonly problem: Problem; readonly breaks: boolean };
}

const category = (name: string) => createToken({ name, pattern: Lexer.NA });

export const Sign = category("Sign");
export const Infix = category("Infix");
export const Relation = category("Relation");
export const Closer = category("Closer");
export const Sense = category("Sense");
export const RangeMark = category("RangeMark");
export const Membership = category("Membership");
export const NumberWord = category("NumberWord");

/** By `tokenTypeIdx`. */
const KINDS: TokenKind[] = [];

function define(
  kind: TokenKind,
  pattern: RegExp | typeof matchPrimes,
  ...categories: TokenType[]
): TokenType {
  const hint = pattern === matchPrimes && { start_chars_hint: ["'", '"'] };
  const type = createToken({ name: `<${kind}>`, pattern, categories, line_breaks: false, ...hint });
  KINDS[type.tokenTypeIdx ?? 0] = kind;
  return type;
}

/** Keywords are lexed as names, and told apart by their place afterwards. */
const keyword = (kind: TokenKind, ...categories: TokenType[]) => define(kind, Lexer.NA, ...categories);

/** A quote that touches the end of an operand begins no string. Two primes are often typed as `"`. */
const PRIMES = /(?<=[\w)\]\u0080-\uffff])(?:'+|"(?=\())/y;

function matchPrimes(text: string, offset: number): RegExpExecArray | null {
  PRIMES.lastIndex = offset;
  return PRIMES.exec(text);
}

/** The lexer tries these in order. */
export const TOKENS: Readonly<Record<TokenKind, TokenType>> = {
  comment: define("comment", /(?:#|%|\/\/)[^\n\r]*/),
  "subject to": define("subject to", /subject[ \t]+to(?![\w\u0080-\uffff])|s\.[ ]?t(?:\.|\b)/i),
  "√": define("√", /√/),
  "‖": define("‖", /‖(?:_\w+)?/),
  "closing ‖": keyword("closing ‖"),
  name: define("name", /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/),
  number: define(
    "number",
    /(?:\d+(?:\.(?![.*^]|\/[^/])\d*)?|\.\d+)(?:[eE][-+]?\d+)?(?:[ij](?![\w\u0080-\uffff]))?/,
  ),
  "'": define("'", matchPrimes),
  string: define("string", /"[^"\n\r]*"?|'[^'\n\r]*'/),
  "..": define("..", /\.\.(?!\.)/, RangeMark),
  "^": define("^", /\.?(?:\^|\*\*)/),
  "*": define("*", /\.?\*/, Infix),
  "/": define("/", /\.?\/(?!\*)/, Infix),
  "+": define("+", /\+/, Infix, Sign),
  "-": define("-", /-/, Infix, Sign),
  "<=": define("<=", /< ?=|=</, Infix, Relation),
  ">=": define(">=", /> ?=|=>/, Infix, Relation),
  "==": define("==", /==/, Infix, Relation),
  "<": define("<", /</, Infix, Relation),
  ">": define(">", />/, Infix, Relation),
  "=": define("=", /:?=/, Infix, Membership),
  "(": define("(", /\(/),
  ")": define(")", /\)/, Closer),
  "[": define("[", /\[/),
  "]": define("]", /\]/, Closer),
  "|": define("|", /\|/),
  ",": define(",", /,|&&?/),
  ":": define(":", /:/, RangeMark),
  ";": define(";", /;/),
  unknown: define("unknown", /[!~]=|\.{3,}|(?:\/\*|```)[^\n\r]*|[\0-\x7f]/),
  param: keyword("param"),
  var: keyword("var"),
  let: keyword("let"),
  minimize: keyword("minimize", Sense),
  maximize: keyword("maximize", Sense),
  options: keyword("options"),
  plot: keyword("plot"),
  show: keyword("show"),
  for: keyword("for"),
  in: keyword("in", Membership),
  where: keyword("where"),
  start: keyword("start"),
  against: keyword("against"),
  complex: keyword("complex", NumberWord),
  integer: keyword("integer", NumberWord),
  binary: keyword("binary", NumberWord),
};

export const LineBreak = createToken({ name: "LineBreak", pattern: /[\n\r]+/, line_breaks: true });

const Blank = createToken({ name: "Blank", pattern: /[ \t\v\f]+/, group: Lexer.SKIPPED });

export const VOCABULARY: TokenType[] = [
  ...[Blank, LineBreak, Sign, Infix, Relation, Closer, Sense, RangeMark, Membership, NumberWord],
  ...Object.values(TOKENS),
];

export function kindOf({ tokenTypeIdx }: IToken): TokenKind {
  return KINDS[tokenTypeIdx];
}

/** Makes the token one of another kind, in that kind's plain spelling. */
export function retype(token: Lexeme, kind: TokenKind): void {
  token.kind = token.text = kind;
  token.tokenType = TOKENS[kind];
  token.tokenTypeIdx = TOKENS[kind].tokenTypeIdx ?? 0;
}

function anyOf(...kinds: TokenKind[]): (token: Token | undefined) => boolean {
  const members = new Set(kinds);
  return (token) => token !== undefined && members.has(token.kind);
}

export const isRelation = anyOf("<=", ">=", "==", "<", ">");
export const isOperator = anyOf("+", "-", "*", "/", "^", "<=", ">=", "==", "<", ">", "..");
export const endsOperand = anyOf("name", "number", "string", ")", "]", "|", "closing ‖", "'");
export const isStatementKeyword = anyOf(
  "param",
  "var",
  "let",
  "minimize",
  "maximize",
  "subject to",
  "options",
  "plot",
  "show",
);
export const isNumberKind = anyOf("complex", "integer", "binary");

/** Whether a clause or the statement could end with this token. */
export function endsClause(token: Token | undefined): boolean {
  return endsOperand(token) || isNumberKind(token);
}

export function isOpener({ kind }: Token): boolean {
  return kind === "(" || kind === "[";
}

export function isCloser({ kind }: Token): boolean {
  return kind === ")" || kind === "]";
}

/** Whether `tokens[at]` is the name in `name:` at the start of a line. */
export function startsLabel(tokens: readonly Token[], at: number): boolean {
  return tokens[at].startsLine && tokens[at].kind === "name" && tokens[at + 1]?.kind === ":";
}
