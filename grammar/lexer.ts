import { Lexer, type IToken } from "chevrotain";
import { fold, type Folded } from "./fold";
import { SYNTAX_LIMITS } from "./limits";
import { error, quote, rewrite, textOf, type Problem } from "./problem";
import { endsOperand, kindOf, LineBreak, retype, VOCABULARY, type Lexeme } from "./tokens";

let lexer: Lexer | undefined;

/** The tests build one that validates its definition, which would slow every start. */
export function createLexer(validate: boolean): Lexer {
  return new Lexer(VOCABULARY, {
    positionTracking: "onlyOffset",
    skipValidations: !validate,
    ensureOptimizations: validate,
  });
}

/** Every token of the text, comments included, with keywords still taken for names. It stops one past the limit. */
export function tokenize(text: string): Lexeme[] {
  const folded = fold(text);
  const tokens: Lexeme[] = [];
  let startsLine = true;
  for (const raw of (lexer ??= createLexer(false)).tokenize(folded.text).tokens) {
    if (raw.tokenType !== LineBreak) tokens.push(spell(locate(raw, folded, startsLine), text));
    startsLine = raw.tokenType === LineBreak;
    if (tokens.length > SYNTAX_LIMITS.tokens) break;
  }
  if (folded.origins) markClosingBars(tokens);
  return tokens;
}

/** A `‖` after an operand closes a norm, if one is open. */
function markClosingBars(tokens: readonly Lexeme[]): void {
  let open = 0;
  tokens.forEach((token, at) => {
    if (token.kind !== "‖") return;
    const closes = open > 0 && !token.startsLine && endsOperand(tokens[at - 1]);
    open += closes ? -1 : 1;
    if (closes) retype(token, "closing ‖");
    token.text = token.image;
  });
}

function locate(raw: IToken, { origins }: Folded, startsLine: boolean): Lexeme {
  const { image, startOffset, tokenType, tokenTypeIdx } = raw;
  const last = startOffset + image.length - 1;
  const text = origins && /[^\0-\x7f]/.test(image) ? image.normalize("NFC") : image;
  return {
    kind: kindOf(raw),
    text,
    start: origins ? origins.starts[startOffset] : startOffset,
    end: origins ? origins.ends[last] : last + 1,
    startsLine,
    partner: undefined,
    fault: undefined,
    image,
    startOffset,
    tokenType,
    tokenTypeIdx,
  };
}

function spell(token: Lexeme, text: string): Lexeme {
  switch (token.kind) {
    case "name":
    case "number":
      return token;
    case "'":
      token.text = token.image === '"' ? "''" : token.image;
      if (token.image === '"') token.fault = { problem: wrongSymbol(token), breaks: false };
      return token;
    case "*":
    case "/":
    case "^":
      token.text = token.image[0] === "." ? `.${token.kind}` : token.kind;
      return token;
    case "comment":
    case "unknown":
      token.text = textOf(text, token);
      return token;
    case "string":
      token.text = textOf(text, token);
      if (!isClosed(token)) token.fault = { problem: unclosedString(token), breaks: true };
      return token;
    case "<=":
    case ">=":
    case "=":
    case ",":
      token.text = token.kind;
      if (token.image !== token.kind) token.fault = { problem: wrongSymbol(token), breaks: false };
  }
  token.text = token.kind;
  return token;
}

function isClosed({ image }: Lexeme): boolean {
  return image.length > 1 && image.at(-1) === image[0];
}

/** What stands between the quotes. Nothing is escaped, so a Windows path can be pasted as it is. */
export function contentOf(string: Lexeme): string {
  return string.text.slice(1, isClosed(string) ? -1 : undefined);
}

function unclosedString(token: Lexeme): Problem {
  return error("unclosed-string", token, 'This text lacks its closing `"`.');
}

/** For a symbol or word from another language, already taken for what it means here. */
export function wrongSymbol(token: Lexeme): Problem {
  const message = `Write ${quote(token.text)} instead of ${quote(token.image)}.`;
  return error("wrong-symbol", token, message, rewrite(token, token.text));
}
