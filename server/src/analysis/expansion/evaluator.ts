import type { Call, Chain, ChainOperator, Expression, Name } from "../../../../grammar/tree";
import { CONSTANTS } from "../vocabulary";
import { aggregate } from "./aggregates";
import { dot, list, norm, subscripted, transpose } from "./arrays";
import { diff, integral, primed } from "./calculus";
import { choose } from "./conditions";
import { ExpansionContext } from "./context";
import { applyBuiltin } from "./elementary";
import { ALREADY_REPORTED, Failure } from "./failure";
import { operandOf, operate } from "./operators";
import { column, interpolation, spline } from "./tables";
import { Complex, isScalar, Tensor, type Value } from "./values";

type Operator = Exclude<ChainOperator, "juxtaposed">;

/** The built-ins that are more than a function of numbers, applied to each entry. */
const FORMS = new Map<string, (context: ExpansionContext, call: Call) => Value>([
  ...["sum", "prod", "min", "max"].map((name) => [name, aggregate(name)] as const),
  ["if", choose],
  ["length", (context, call) => context.tensor(call.arguments[0], "`length` takes a list").ranges[0].count],
  ["interp", interpolation],
  ["bspline", spline],
  ["csv", column],
  ["dot", dot],
  ["transpose", transpose],
  ["norm", norm],
  ["diff", diff],
  ["integral", integral],
]);

/** Turns expressions into numbers where it can, and else into nodes of the graph. */
export class Evaluator extends ExpansionContext {
  value(expression: Expression): Value {
    this.budget.spend(1);
    switch (expression.kind) {
      case "name":
        return this.name(expression);
      case "number":
        return expression.unit ? new Complex(0, expression.value) : expression.value;
      case "chain":
        return this.chain(expression);
      case "subscripted":
        return subscripted(this, expression);
      case "call":
        return this.call(expression);
      case "group":
        return this.value(expression.inner);
      case "power":
        return operate(
          this,
          expression.operator,
          operandOf(this, expression.base),
          operandOf(this, expression.exponent),
        );
      case "signed": {
        const operand = this.value(expression.operand);
        return expression.operator === "-" ? this.negate(operand) : operand;
      }
      case "list":
        return list(this, expression);
      default:
        throw ALREADY_REPORTED;
    }
  }

  private name(name: Name): Value {
    const meaning = this.table.meaningOf(name);
    const value = typeof meaning === "object" ? this.values[meaning.id] : CONSTANTS.get(meaning ?? "")?.value;
    if (typeof value === "number") return value;
    if (value === undefined || value instanceof Failure) throw value ?? ALREADY_REPORTED;
    return value;
  }

  private negate(value: Value): Value {
    if (!(value instanceof Tensor)) return this.complex.negate(value);
    this.budget.spend(value.entries.length);
    return value.map((entry) => this.complex.negate(entry));
  }

  private chain(chain: Chain): Value {
    const { operands, operators, start } = chain;
    let result = this.value(operands[0]);
    for (let i = 1; i < operands.length; i++) {
      const operator = operators[i - 1] as Operator;
      const next = this.value(operands[i]);
      if (isScalar(result) && isScalar(next) && operator !== ".*" && operator !== "./")
        result = this.arithmetic.binary(operator, result, next, chain, operands[i]);
      else {
        const left = { value: result, span: { start, end: operands[i - 1].end } };
        result = operate(this, operator, left, { value: next, span: operands[i] });
      }
    }
    return result;
  }

  private call(call: Call): Value {
    const meaning = this.table.meaningOf(call.name) ?? "";
    if (typeof meaning === "string") return (FORMS.get(meaning) ?? applyBuiltin)(this, call);
    if (call.primes > 0) return primed(this, meaning, call);
    return this.functions.call(
      meaning,
      call.arguments.map((argument) => this.value(argument)),
    );
  }
}
