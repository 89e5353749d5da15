import type { IOrAlt } from "chevrotain";
import { mayHoldLoop } from "./brackets";
import { ExpressionParser } from "./expression-parser";
import { contentOf } from "./lexer";
import { absoluteBars, doubleBars, rootOfPower } from "./mistakes";
import { error, quote, rewrite } from "./problem";
import { Sign, TOKENS, type Lexeme } from "./tokens";
import type { Call, Expression, Name, Slice } from "./tree";

/** What stands between the operators of an expression. */
export abstract class OperandParser extends ExpressionParser {
  protected readonly operand = this.RULE("operand", (): Expression => {
    const base = this.OR(this.atoms);
    if (!this.mayMeet("^")) return base;
    const power = this.OPTION((): Expression => {
      const operator = this.take(0, TOKENS["^"]).text === ".^" ? ".^" : "^";
      const exponent = this.operandOrMissing(1);
      return { kind: "power", start: base.start, end: exponent.end, operator, base, exponent };
    });
    return power ?? base;
  });

  private readonly atoms: IOrAlt<Expression>[] = [
    { ALT: () => this.suffixed(this.named()) },
    { ALT: () => this.number() },
    { ALT: () => this.group() },
    { ALT: () => this.signed() },
    { ALT: () => this.list() },
    { ALT: () => this.string() },
    { ALT: () => this.bars() },
    { ALT: () => this.root() },
    { ALT: () => this.norm() },
  ];

  /** subscripts: "[" subscript ("," subscript)* "]", where a subscript is an expression or a range. */
  private readonly subscripts = this.RULE("subscripts", (array: Expression): Expression => {
    const opener = this.take(0, TOKENS["["]);
    this.depth++;
    const subscripts = [this.subscript(1)];
    if (this.mayMeet(","))
      this.MANY(() => {
        this.CONSUME(TOKENS[","]);
        subscripts.push(this.subscript(3));
      });
    this.depth--;
    return { kind: "subscripted", start: array?.start, end: this.close(5, opener), array, subscripts };
  });

  protected loneOperand(): Expression | undefined {
    const kind = this.peek();
    const after = this.peek(1);
    if (this.RECORDING_PHASE || after === "^" || after === "(" || after === "[" || after === "'")
      return undefined;
    return kind === "name"
      ? this.nameOf(this.take(0, TOKENS.name))
      : kind === "number"
        ? this.number()
        : undefined;
  }

  private subscript(site: number): Expression | Slice {
    const low = this.subrule(site, this.expression, { ARGS: [false] });
    return ((this.mayMeet("..") || this.mayMeet(":")) && this.rangeFrom(site, low)) || low;
  }

  /** name ("'"* "(" expressions? loop? ")")? */
  private named(): Expression {
    const token = this.take(0, TOKENS.name);
    const name = this.nameOf(token);
    const primes = this.mayMeet("(", 1) && this.mayMeet("'") ? this.accept(19, TOKENS["'"]) : undefined;
    if (!this.mayMeet("(")) return name;
    const call = this.option(2, (): Call => {
      const opener = this.take(2, TOKENS["("]);
      const closed = opener.partner !== undefined;
      const items = this.peek() === ")" ? [] : this.expressions(2, closed || name.text === "if");
      const loop = this.mayMeet("for")
        ? this.option(3, { GATE: () => closed || mayHoldLoop(token), DEF: () => this.subrule(0, this.loop) })
        : undefined;
      const end = this.close(4, opener);
      const order = primes?.text?.length ?? 0;
      return { kind: "call", start: name.start, end, name, primes: order, arguments: items, loop, closed };
    });
    return call ?? name;
  }

  /** subscripts? "'"* */
  private suffixed(atom: Expression, site = 5): Expression {
    const entry = this.mayMeet("[")
      ? this.option(site, () => this.subrule(site, this.subscripts, { ARGS: [atom] }))
      : undefined;
    return this.primed(entry ?? atom, site + 1);
  }

  private primed(operand: Expression, site: number): Expression {
    const primes = this.mayMeet("'") && this.accept(site, TOKENS["'"]);
    return primes ? { kind: "primed", start: operand.start, end: primes.end, operand } : operand;
  }

  private number(): Expression {
    const token = this.take(0, TOKENS.number);
    const value = parseFloat(token.text);
    if (value === Infinity)
      this.recovery.mend(
        error("bad-number", token, `${quote(token.text)} is too large for a number.`, rewrite(token, "inf")),
      );
    const last = token.text?.at(-1);
    const unit = last === "i" || last === "j" ? last : undefined;
    return { kind: "number", start: token.start, end: token.end, value, unit };
  }

  private group(): Expression {
    const opener = this.take(0, TOKENS["("]);
    const inner = this.subrule(7, this.expression, { ARGS: [opener.partner !== undefined] });
    return this.suffixed({ kind: "group", start: opener.start, end: this.close(7, opener), inner }, 12);
  }

  private signed(): Expression {
    const sign = this.take(0, Sign);
    const operand = this.operandOrMissing(8);
    const operator = sign.kind === "-" ? "-" : "+";
    return { kind: "signed", start: sign.start, end: operand.end, operator, operand };
  }

  /** "[" (expressions loop?)? "]" */
  private list(): Expression {
    const opener = this.take(0, TOKENS["["]);
    const items = this.peek() === "]" ? [] : this.expressions(9, false, "]");
    const loop = this.mayMeet("for")
      ? this.option(10, { GATE: () => opener.partner !== undefined, DEF: () => this.subrule(10, this.loop) })
      : undefined;
    return this.primed({ kind: "list", start: opener.start, end: this.close(9, opener), items, loop }, 14);
  }

  private string(): Expression {
    const token = this.take(0, TOKENS.string);
    return { kind: "string", start: token.start, end: token.end, value: this.ACTION(() => contentOf(token)) };
  }

  /** `|x|` cannot nest without ambiguity, so it is read only to show how it is written. So is `||x||`. */
  private bars(): Expression {
    const opener = this.take(0, TOKENS["|"]);
    const isDouble = this.touchesBar(opener) && this.accept(15, TOKENS["|"]);
    this.openBars++;
    const inner = this.subrule(11, this.expression, { ARGS: [false] });
    this.openBars--;
    const closer = this.accept(11, TOKENS["|"]);
    const second = isDouble && closer && this.accept(16, TOKENS["|"]);
    const describe = () =>
      second ? doubleBars(this.text, opener, inner, second) : absoluteBars(this.text, opener, inner, closer);
    const isWhole = isDouble ? second : closer;
    this.ACTION(() => (isWhole ? this.recovery.mend(describe()) : this.recovery.fail(describe)));
    const span = { start: opener.start, end: this.reached };
    return { kind: "call", ...span, ...this.callOf({ ...opener, text: "‖" }, [inner]) };
  }

  private touchesBar(bar: Lexeme): boolean {
    return this.mayMeet("|") && (this.RECORDING_PHASE || this.tokens[this.at].start === bar.end);
  }

  /** "√" operand. In `√(x)^2`, as in `sqrt(x)^2`, the power is taken last. */
  private root(): Expression {
    const sign = this.take(0, TOKENS["√"]);
    const operand = this.operandOrMissing(17);
    const rootOf = (argument: Expression): Call => ({
      kind: "call",
      start: sign.start,
      end: argument.end,
      ...this.callOf(sign, [argument]),
    });
    if (operand.kind !== "power") return rootOf(operand);
    if (operand.base.kind !== "group") this.recovery.mend(rootOfPower(this.text, sign, operand));
    return { ...operand, start: sign.start, base: rootOf(operand.base) };
  }

  /** "‖" expression "‖", where the second may carry the order of the norm, as in `‖x‖₁`. */
  private norm(): Expression {
    const opener = this.take(0, TOKENS["‖"]);
    const given = [this.subrule(18, this.expression, { ARGS: [false] })];
    const closer = this.expect(18, TOKENS["closing ‖"], "a closing `‖`");
    const order = closer?.text?.slice("‖_".length);
    if (closer && order)
      given.push({
        kind: "number",
        start: closer.start,
        end: closer.end,
        value: Number(order.replace("inf", "Infinity")),
      });
    return {
      kind: "call",
      start: opener.start,
      end: this.reached,
      ...this.callOf({ ...opener, text: "‖" }, given),
    };
  }

  private callOf(symbol: Lexeme, given: Expression[]): Omit<Call, "kind" | "start" | "end"> {
    const name: Name = this.nameOf(symbol);
    return { name, primes: 0, arguments: given, closed: true };
  }
}
