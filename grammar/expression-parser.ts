import type { IOrAlt, ParserMethod } from "chevrotain";
import { colonRange, equalsForIn, intervalOf, malformedDomain, sizeForRange } from "./domains";
import { SYNTAX_LIMITS } from "./limits";
import { assemble, type InfixSign } from "./precedence";
import { error, rewrite } from "./problem";
import { Infix, isOperator, isRelation, Membership, RangeMark, TOKENS, type Lexeme } from "./tokens";
import { TolerantParser } from "./tolerant-parser";
import type { Binder, Domain, Expression, Loop, Slice } from "./tree";

/** The usual beginnings, for which Chevrotain need not be asked whether an operand follows. */
function beginsOperand(token: Lexeme | undefined): boolean {
  return token !== undefined && (token.kind === "name" || token.kind === "number" || token.kind === "(");
}

/** Operands joined by operators, and the loops that may follow them. */
export abstract class ExpressionParser extends TolerantParser {
  protected deepest = 0;
  /** A measure of the stack in use: an operand or a list of expressions counts one, and a loop two. */
  protected depth = 0;
  protected openBars = 0;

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

  /** operand: atom ("^" operand)? */
  protected abstract readonly operand: ParserMethod<[], Expression>;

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

  /** binder: (name ranges? "in")? domain, where a loop needs the name and a declaration does not. */
  protected readonly binder = this.RULE("binder", (needsName: boolean): Binder => {
    const isNamed = needsName || this.mayMeet("in", 1) || this.mayMeet("=", 1);
    const { name, subscripts } = (isNamed && this.OPTION(() => this.boundName())) || {};
    if (needsName && !name) this.missing("a name, as in `for t in [0, 1]`,");
    const domain = this.domain(2, name === undefined);
    return { start: (name ?? domain).start, end: this.reached, name, subscripts, domain };
  });

  /** ranges: "[" binder ("," binder)* "]" */
  protected readonly ranges = this.RULE("ranges", (): Binder[] => {
    const opener = this.take(0, TOKENS["["]);
    const binders = [this.subrule(0, this.binder, { ARGS: [false] })];
    if (this.mayMeet(","))
      this.MANY(() => {
        this.CONSUME(TOKENS[","]);
        binders.push(this.subrule(1, this.binder, { ARGS: [false] }));
      });
    this.close(2, opener);
    return binders;
  });

  /** domain: expression ".." expression | "[" expression "," expression "]" */
  protected domain(site: number, mayBeSize: boolean): Domain {
    const low = this.subrule(site, this.expression, { ARGS: [false] });
    const range = this.rangeFrom(site, low);
    if (range) return range;
    const interval = intervalOf(low);
    const describe = () =>
      mayBeSize ? sizeForRange(this.text, low) : malformedDomain(this.text, this.tokens, low);
    if (interval.kind === "malformed") this.recovery.fail(describe);
    return interval;
  }

  /** (".." expression)? */
  protected rangeFrom(site: number, low: Expression): Slice | undefined {
    return this.option(site, () => {
      const mark = this.take(site, RangeMark);
      const high = this.subrule(site + 1, this.expression, { ARGS: [false] });
      const range: Slice = { kind: "range", start: low.start, end: high.end, low, high };
      if (mark.kind === ":") this.recovery.mend(colonRange(this.text, range, mark));
      return range;
    });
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

  private boundName(): Pick<Binder, "name" | "subscripts"> {
    const token = this.take(0, TOKENS.name);
    const subscripts = this.mayMeet("[") ? this.option(6, () => this.subrule(6, this.ranges)) : undefined;
    const word = this.expect(1, Membership, "`in` and an interval or range");
    if (word?.kind === "=")
      this.recovery.mend(equalsForIn(this.tokens[this.at - 2], word, this.tokens[this.at]));
    return { name: this.nameOf(token), subscripts };
  }

  /** A name or number that is a whole operand by itself. Most are, and are spared the rule. */
  protected abstract loneOperand(): Expression | undefined;

  protected operandOrMissing(site: number): Expression {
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
    if (beginsOperand(token) || token.kind === "√" || token.kind === "‖") return true;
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
    if (token.text?.[0] === ".")
      return { kind: token.text as ".*" | "./", start: token.start, end: token.end };
    if (token.kind !== "=") return token as InfixSign;
    this.recovery.mend(error("single-equals", token, "Equality is written `==`.", rewrite(token, "==")));
    return { kind: "==", start: token.start, end: token.end };
  }
}
