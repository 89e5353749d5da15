import type { IOrAlt } from "chevrotain";
import { mayHoldLoop } from "./brackets";
import { colonRange, equalsForIn, intervalOf, malformedDomain, sizeForRange } from "./domains";
import { contentOf } from "./lexer";
import { SYNTAX_LIMITS } from "./limits";
import { absoluteBars } from "./mistakes";
import { assemble, type InfixSign } from "./precedence";
import { error, quote, rewrite } from "./problem";
import { Infix, isOperator, isRelation, Membership, RangeMark, Sign, TOKENS, type Lexeme } from "./tokens";
import { TolerantParser } from "./tolerant-parser";
import type { Binder, Call, Domain, Expression, Loop, Name, Subscripted } from "./tree";

/** The usual beginnings, for which Chevrotain need not be asked whether an operand follows. */
function beginsOperand(token: Lexeme | undefined): boolean {
  return token !== undefined && (token.kind === "name" || token.kind === "number" || token.kind === "(");
}

export abstract class ExpressionParser extends TolerantParser {
  protected deepest = 0;
  /** A measure of the stack in use: an operand or a list of expressions counts one, and a loop two. */
  private depth = 0;
  private openBars = 0;

  /** expression: operand (infix operand)*, where the infix may be a relation only if it `compares`. */
  protected readonly expression = this.RULE("expression", (compares: boolean): Expression => {
    const first = this.operandOrMissing(0);
    if (!this.RECORDING_PHASE && !this.continuesExpression(compares)) return first;
    const operands = [first];
    const signs: InfixSign[] = [];
    this.MANY({
      GATE: () => this.continuesExpression(compares),
      DEF: () => {
        const next = this.OR(this.continuations);
        signs.push(next.sign);
        operands.push(next.operand);
      },
    });
    return signs.length === 0 || this.RECORDING_PHASE ? first : assemble(operands, signs);
  });

  private readonly continuations: IOrAlt<{ sign: InfixSign; operand: Expression }>[] = [
    {
      ALT: () => ({ sign: this.infixSign(this.take(0, Infix)), operand: this.operandOrMissing(1) }),
      IGNORE_AMBIGUITIES: true,
    },
    { ALT: () => this.juxtaposed() },
  ];

  /** operand: sign operand | atom ("^" operand)? */
  private readonly operand = this.RULE("operand", (): Expression => {
    const base = this.OR(this.atoms);
    if (!this.mayMeet("^")) return base;
    const power = this.OPTION((): Expression => {
      this.CONSUME(TOKENS["^"]);
      const exponent = this.operandOrMissing(1);
      return { kind: "power", start: base.start, end: exponent.end, base, exponent };
    });
    return power ?? base;
  });

  private readonly atoms: IOrAlt<Expression>[] = [
    { ALT: () => this.named() },
    { ALT: () => this.number() },
    { ALT: () => this.group() },
    { ALT: () => this.signed() },
    { ALT: () => this.list() },
    { ALT: () => this.string() },
    { ALT: () => this.bars() },
  ];

  /** loop: "for" binder (("," | "for" | "," "for") binder)* ("where" expression ("," expression)*)? */
  protected readonly loop = this.RULE("loop", (): Loop => {
    const { start } = this.take(0, TOKENS.for);
    this.depth += 2;
    const binders = [this.subrule(0, this.binder, { ARGS: [true] })];
    if (this.mayMeet(",") || this.mayMeet("for"))
      this.MANY(() => {
        this.OR([
          { ALT: () => [this.take(0, TOKENS[","]), this.accept(1, TOKENS.for)] },
          { ALT: () => this.take(2, TOKENS.for) },
        ]);
        if (this.peek() !== "where") binders.push(this.subrule(1, this.binder, { ARGS: [true] }));
      });
    const conditions = this.mayMeet("where") ? this.option(3, () => this.conditions()) : undefined;
    this.depth -= 2;
    return { start, end: this.reached, binders, conditions: conditions ?? [] };
  });

  /** binder: (name "in")? domain, where a loop needs the name and a declaration does not. */
  protected readonly binder = this.RULE("binder", (needsName: boolean): Binder => {
    const isNamed = needsName || this.mayMeet("in", 1) || this.mayMeet("=", 1);
    const name = isNamed ? this.OPTION(() => this.boundName()) : undefined;
    if (needsName && !name) this.missing("a name, as in `for t in [0, 1]`,");
    const domain = this.domain(2, name === undefined);
    return { start: (name ?? domain).start, end: this.reached, name, domain };
  });

  /** domain: expression ".." expression | "[" expression "," expression "]" */
  protected domain(site: number, mayBeSize: boolean): Domain {
    const low = this.subrule(site, this.expression, { ARGS: [false] });
    const range = this.option(site, (): Domain => {
      const mark = this.take(site, RangeMark);
      const high = this.subrule(site + 1, this.expression, { ARGS: [false] });
      const domain: Domain = { kind: "range", start: low.start, end: high.end, low, high };
      if (mark.kind === ":") this.recovery.mend(colonRange(this.text, domain, mark));
      return domain;
    });
    if (range) return range;
    const interval = intervalOf(low);
    const describe = () =>
      mayBeSize ? sizeForRange(this.text, low) : malformedDomain(this.text, this.tokens, low);
    if (interval.kind === "malformed") this.recovery.fail(describe);
    return interval;
  }

  /** expression ("," expression)*. A comma may also come last, before `for` or before `closer`. */
  protected expressions(site: number, compares: boolean, closer?: "]"): Expression[] {
    this.depth++;
    const items = [this.subrule(site, this.expression, { ARGS: [compares] })];
    if (this.mayMeet(","))
      this.many(site, () => {
        this.take(site, TOKENS[","]);
        const isLast = this.peek() === "for" || (closer && this.peek() === closer);
        if (!isLast) items.push(this.subrule(site + 1, this.expression, { ARGS: [compares] }));
      });
    this.depth--;
    return items;
  }

  private conditions(): Expression[] {
    this.take(0, TOKENS.where);
    return this.expressions(4, true);
  }

  private boundName(): Name {
    const token = this.take(0, TOKENS.name);
    const word = this.expect(1, Membership, "`in` and an interval or range");
    if (word?.kind === "=") this.recovery.mend(equalsForIn(token, word, this.tokens[this.at]));
    return this.nameOf(token);
  }

  /** A name or number that is a whole operand by itself. Most are, and are spared the rule. */
  private loneOperand(): Expression | undefined {
    const kind = this.peek();
    const after = this.peek(1);
    if (this.RECORDING_PHASE || after === "^" || after === "(" || after === "[") return undefined;
    return kind === "name"
      ? this.nameOf(this.take(0, TOKENS.name))
      : kind === "number"
        ? this.number()
        : undefined;
  }

  private operandOrMissing(site: number): Expression {
    this.deepest = Math.max(this.deepest, ++this.depth);
    if (this.depth > SYNTAX_LIMITS.nesting + 1) this.abandonNesting();
    const isEvident = !this.RECORDING_PHASE && beginsOperand(this.tokens[this.at]);
    const operand =
      this.loneOperand() ?? (isEvident ? this.subrule(site, this.operand) : this.optionalOperand(site));
    this.depth--;
    return operand ?? this.missing("an expression");
  }

  private optionalOperand(site: number): Expression | undefined {
    return this.option(site, () => this.subrule(site, this.operand));
  }

  private abandonNesting(): void {
    const message = `Brackets, signs and powers nest too deeply here: the limit is ${SYNTAX_LIMITS.nesting} levels, a call counting as two. Name the inner parts with \`let\`.`;
    this.recovery.fail(() => error("nested-too-deeply", this.tokens[this.at - 1], message));
    this.skipTo();
  }

  private continuesExpression(compares: boolean): boolean {
    const token = this.tokens[this.at];
    if (token === undefined) return false;
    if (token.kind === "=" || isRelation(token)) return compares;
    if (token.kind === "|") return this.openBars === 0;
    if (token.kind === "name" || token.kind === "number" || token.kind === "(") return true;
    return token.kind !== ".." && token.kind !== "^" && isOperator(token);
  }

  private juxtaposed(): { sign: InfixSign; operand: Expression } {
    const sign: InfixSign = { kind: "juxtaposed", start: this.reached, end: this.reached };
    this.recovery.mend();
    this.depth++;
    const operand = this.subrule(2, this.operand);
    this.depth--;
    return { sign, operand };
  }

  private infixSign(token: Lexeme): InfixSign {
    if (token.kind !== "=") return token as InfixSign;
    this.recovery.mend(error("single-equals", token, "Equality is written `==`.", rewrite(token, "==")));
    return { kind: "==", start: token.start, end: token.end };
  }

  private named(): Expression {
    const token = this.take(0, TOKENS.name);
    const name = this.nameOf(token);
    if (!this.mayMeet("(") && !this.mayMeet("[")) return name;
    const call = this.option(2, (): Call => {
      const opener = this.take(2, TOKENS["("]);
      const closed = opener.partner !== undefined;
      const isEmpty = this.peek() === ")";
      const items = isEmpty ? [] : this.expressions(2, closed || name.text === "if");
      const loop = this.mayMeet("for")
        ? this.option(3, { GATE: () => closed || mayHoldLoop(token), DEF: () => this.subrule(0, this.loop) })
        : undefined;
      return {
        kind: "call",
        start: name.start,
        end: this.close(4, opener),
        name,
        arguments: items,
        loop,
        closed,
      };
    });
    // The recording must see both forms, and it takes every option.
    if (call && !this.RECORDING_PHASE) return call;
    const subscripted = this.option(5, (): Subscripted => {
      const opener = this.take(5, TOKENS["["]);
      const subscripts = this.expressions(5, false);
      return { kind: "subscripted", start: name.start, end: this.close(6, opener), name, subscripts };
    });
    return subscripted ?? name;
  }

  private number(): Expression {
    const token = this.take(0, TOKENS.number);
    const value = Number(token.text);
    if (value === Infinity)
      this.recovery.mend(
        error("bad-number", token, `${quote(token.text)} is too large for a number.`, rewrite(token, "inf")),
      );
    return { kind: "number", start: token.start, end: token.end, value };
  }

  private group(): Expression {
    const opener = this.take(0, TOKENS["("]);
    const inner = this.subrule(7, this.expression, { ARGS: [opener.partner !== undefined] });
    return { kind: "group", start: opener.start, end: this.close(7, opener), inner };
  }

  private signed(): Expression {
    const sign = this.take(0, Sign);
    const operand = this.operandOrMissing(8);
    return {
      kind: "signed",
      start: sign.start,
      end: operand.end,
      operator: sign.kind === "-" ? "-" : "+",
      operand,
    };
  }

  private list(): Expression {
    const opener = this.take(0, TOKENS["["]);
    const items = this.peek() === "]" ? [] : this.expressions(9, false, "]");
    return { kind: "list", start: opener.start, end: this.close(9, opener), items };
  }

  private string(): Expression {
    const token = this.take(0, TOKENS.string);
    return { kind: "string", start: token.start, end: token.end, value: this.ACTION(() => contentOf(token)) };
  }

  /** `|x|` cannot nest without ambiguity, so it is read only to show how it is written. */
  private bars(): Expression {
    const opener = this.take(0, TOKENS["|"]);
    this.openBars++;
    const inner = this.subrule(11, this.expression, { ARGS: [false] });
    this.openBars--;
    const closer = this.accept(11, TOKENS["|"]);
    const describe = () => absoluteBars(this.text, opener, inner, closer);
    this.ACTION(() => (closer ? this.recovery.mend(describe()) : this.recovery.fail(describe)));
    return { kind: "group", start: opener.start, end: this.reached, inner };
  }
}
