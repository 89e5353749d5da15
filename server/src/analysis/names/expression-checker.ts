import { error, quote } from "../../../../grammar/problem";
import type { Chain, Expression, List, Loop, Name, Subscripted } from "../../../../grammar/tree";
import { LIMITS } from "../limits";
import { counted, rankInWords } from "../wording";
import { checkCall } from "./calls";
import { CheckContext, commonRank, withoutGroups, type Rank } from "./check-context";
import { checkJuxtaposition } from "./juxtaposition";
import { checkLoop } from "./loops";
import { isFunction } from "./name-table";
import { ambiguousImaginary, checkPrimed, misusedSubscripts, uncalled } from "./notation";

/**
 * Resolves the names in a statement's expressions, and finds their ranks as far as the text shows them. No value is
 * computed, so it is for expansion to say whether sizes match.
 */
export class ExpressionChecker extends CheckContext {
  rankOf(expression: Expression): Rank {
    const rank = this.check(expression);
    if (rank !== 0) this.handlesArrays = true;
    return rank;
  }

  operand(expression: Expression): Rank {
    const rank = this.rankOf(expression);
    if (rank) this.findings.computesWithArrays = true;
    return rank;
  }

  scalar(expression: Expression): 0 {
    const rank = this.rankOf(expression);
    if (rank) this.report(() => this.notScalar(expression, rank));
    return 0;
  }

  anything(expressions: readonly Expression[]): undefined {
    for (const expression of expressions) {
      if (expression.kind === "comparison") this.anything(expression.sides);
      else if (expression.kind !== "string") this.rankOf(expression);
    }
    return undefined;
  }

  condition(expression: Expression): void {
    const inner = withoutGroups(expression);
    if (inner.kind === "comparison") return inner.sides.forEach((side) => this.operand(side));
    this.report(
      () =>
        this.decimalCommaAround(expression, 1) ??
        error("bad-comparison", expression, "Expected a comparison here, such as `a <= b`."),
    );
    this.anything([expression]);
  }

  private check(expression: Expression): Rank {
    switch (expression.kind) {
      case "number":
        if (expression.unit && expression.value !== 1 && this.table.lookUp(expression.unit))
          this.report(() => ambiguousImaginary(this, expression));
        return 0;
      case "name":
        return this.name(expression);
      case "chain":
        return this.chain(expression);
      case "call":
        return checkCall(this, expression);
      case "subscripted":
        return this.subscripted(expression);
      case "group":
        return this.rankOf(expression.inner);
      case "signed":
        return this.operand(expression.operand);
      case "power":
        return commonRank([this.operand(expression.base), this.operand(expression.exponent)]);
      case "list":
        return this.list(expression);
      case "primed":
        return checkPrimed(this, expression);
      case "comparison":
        this.report(() =>
          error(
            "bad-comparison",
            expression,
            "A comparison has no value. For a choice, write `if(a <= b, then, else)`.",
          ),
        );
        return this.anything(expression.sides);
      case "string":
        this.report(() => error("wrong-shape", expression, "Text in quotes stands only in `csv(...)`."));
        return undefined;
      case "missing":
        return undefined;
    }
  }

  private name(name: Name): Rank {
    const meaning = this.resolve(name, "value");
    if (meaning === undefined) return undefined;
    if (!isFunction(meaning)) return typeof meaning === "string" ? 0 : meaning.rank;
    this.report(() => uncalled(name, meaning));
    return undefined;
  }

  private chain(chain: Chain): Rank {
    const { operands, operators } = chain;
    if (this.statement.state !== "sound" && operators.includes("juxtaposed"))
      return checkJuxtaposition(this, chain);
    let rank = this.operand(operands[0]);
    for (let i = 1; i < operands.length; i++) {
      const next = this.operand(operands[i]);
      if (next !== 0) rank = operators[i - 1] === "*" ? productRank(rank, next) : commonRank([rank, next]);
    }
    return rank;
  }

  private subscripted(entry: Subscripted): Rank {
    const { array: written, subscripts } = entry;
    if (written.kind !== "name") this.operand(written);
    const meaning = written.kind === "name" ? this.resolve(written, "entry") : undefined;
    const array = typeof meaning === "object" ? meaning : undefined;
    const isArgument = array?.kind === "argument";
    const fits =
      isArgument ||
      (array && array.kind !== "function" && (array.rank ?? subscripts.length) === subscripts.length);
    if (meaning !== undefined && !fits) this.report(() => misusedSubscripts(this, entry, meaning));
    if (isArgument || written.kind !== "name") this.handlesArrays = true;
    const outer = this.subscriptOf;
    subscripts.forEach((subscript, position) => {
      this.subscriptOf = array && { array, position };
      for (const end of subscript.kind === "range" ? [subscript.low, subscript.high] : [subscript])
        this.scalar(end);
    });
    this.subscriptOf = outer;
    return subscripts.filter(({ kind }) => kind === "range").length;
  }

  private list(list: List): Rank {
    const { items, loop } = list;
    let ranks: Rank[] = [];
    const checkItems = () => (ranks = items.map((item) => this.rankOf(item)));
    if (loop) this.comprehension(list, loop, checkItems);
    else checkItems();
    const [first = 0] = ranks;
    if (ranks.some((rank) => rank !== first)) return undefined;
    if (first < LIMITS.loops) return first + 1;
    return void this.report(() =>
      error("too-large", list, `An array has at most ${LIMITS.loops} subscripts.`),
    );
  }

  private comprehension(list: List, loop: Loop, checkItems: () => void): void {
    const interval = loop.binders.find(({ domain }) => domain.kind === "interval");
    if (list.items.length !== 1)
      this.report(() =>
        error("wrong-arity", list, "A list with a `for` has one expression: `[e for i in 1..n]`."),
      );
    else if (interval)
      this.report(() =>
        error(
          "bad-interval",
          interval.domain,
          "A list runs over a range of integers, such as `1..n`, not over an interval.",
        ),
      );
    checkLoop(this, loop, { start: list.start + 1, end: list.end - 1 }, checkItems);
  }

  private notScalar(expression: Expression, rank: number) {
    const inner = withoutGroups(expression);
    const example =
      inner.kind === "name" && quote(`${inner.text}[${["i", "j", "k"].slice(0, rank).join(", ")}]`);
    const advice = example
      ? `Give it ${counted(rank, "subscript")}, as in ${example}, or take its \`sum\` or \`norm\`.`
      : "Take its `sum`, `max` or `norm`. To group terms, use `( )`.";
    return error(
      "wrong-shape",
      expression,
      `${this.source.quote(inner)} is ${rankInWords(rank)}, but a single number is needed here. ${advice}`,
    );
  }
}

/** That of two lists depends on which of them is transposed. */
function productRank(a: Rank, b: Rank): Rank {
  if (a === 0 || b === 0) return commonRank([a, b]);
  return a && b && Math.max(a, b) === 2 ? Math.min(a, b) : undefined;
}
