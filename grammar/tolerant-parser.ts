import { EmbeddedActionsParser, tokenMatcher, type TokenType } from "chevrotain";
import { OneTokenLookahead } from "./lookahead";
import { lack, surplus } from "./mistakes";
import type { Problem } from "./problem";
import { Recovery } from "./recovery";
import { Closer, TOKENS, VOCABULARY, type Lexeme } from "./tokens";
import type { Missing, Name, TokenKind } from "./tree";

/**
 * The means of recovery that the grammar's rules share. Chevrotain's own recovery unwinds a rule and so loses what it
 * had read, which is just what an editor needs. Here every required part is optional instead, and its lack is noted.
 *
 * Chevrotain runs each rule once without input to record it, so whatever reads a token's content is an ACTION. The
 * `site` of a helper tells its uses within one rule apart.
 */
export abstract class TolerantParser extends EmbeddedActionsParser {
  protected text = "";
  protected tokens: readonly Lexeme[] = [];
  protected recovery = new Recovery([], []);
  private nameCount = 0;

  /** Chevrotain's place in the input, which its declarations leave out. */
  declare private currIdx: number;

  constructor(validate: boolean) {
    super(VOCABULARY, { lookaheadStrategy: new OneTokenLookahead(), skipValidations: !validate });
  }

  beginText(text: string): void {
    this.text = text;
    this.nameCount = 0;
  }

  protected beginStatement(tokens: readonly Lexeme[], problems: Problem[]): void {
    this.tokens = tokens;
    this.recovery = new Recovery(tokens, problems);
    // Chevrotain pads its input while it parses.
    this.input = tokens.slice();
  }

  /** The place of the next token. */
  protected get at(): number {
    return this.currIdx + 1;
  }

  protected peek(ahead = 0): TokenKind | undefined {
    return this.tokens[this.at + ahead]?.kind;
  }

  /** Whether an optional part that begins so is worth asking Chevrotain about, which costs ten calls each time. */
  protected mayMeet(kind: TokenKind, ahead = 0): boolean {
    return this.RECORDING_PHASE || this.tokens[this.currIdx + 1 + ahead]?.kind === kind;
  }

  /** Likewise for any optional part. */
  protected get mayGoOn(): boolean {
    return this.RECORDING_PHASE || this.at < this.tokens.length;
  }

  /** Where the last token read ends. */
  protected get reached(): number {
    return this.tokens[this.at - 1]?.end ?? this.tokens[0]?.start;
  }

  protected take(site: number, type: TokenType): Lexeme {
    return this.consume(site, type) as Lexeme;
  }

  protected accept(site: number, type: TokenType): Lexeme | undefined {
    if (this.RECORDING_PHASE) return this.option(site, () => this.take(site, type));
    const next = this.tokens[this.at];
    return next && tokenMatcher(next, type) ? this.take(site, type) : undefined;
  }

  protected expect(site: number, type: TokenType, wanted: string): Lexeme | undefined {
    const token = this.accept(site, type);
    if (!token) this.missing(wanted);
    return token;
  }

  protected expectName(site: number): Name | undefined {
    const token = this.expect(site, TOKENS.name, "a name");
    return token && this.nameOf(token);
  }

  protected nameOf({ start, end, text }: Lexeme): Name {
    return { kind: "name", start, end, text, id: this.nameCount++ };
  }

  protected missing(wanted: string): Missing {
    this.recovery.fail(() => lack(this.tokens, this.at, wanted));
    return { kind: "missing", start: this.reached, end: this.reached };
  }

  /** Reads on to the partner of `opener`, if it has one, and says where the bracket ends. */
  protected close(site: number, opener: Lexeme): number {
    const { partner } = opener;
    if (partner && this.tokens[this.at] !== partner) this.skipTo(partner);
    if (partner || this.RECORDING_PHASE) this.accept(site, Closer);
    return this.reached;
  }

  /** Skips to a token, or else to the end of the statement. */
  protected skipTo(stop?: Lexeme): void {
    for (; this.at < this.tokens.length && this.tokens[this.at] !== stop; this.SKIP_TOKEN()) {
      const token = this.tokens[this.at];
      this.recovery.fail(() => surplus(this.tokens, this.at));
      if (token.kind === "name") this.recovery.strays.push(this.nameOf(token));
    }
  }
}
