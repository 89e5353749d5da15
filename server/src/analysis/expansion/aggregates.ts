import { isMoving } from "../../expression/graph";
import { fix, insertion } from "../../../../grammar/problem";
import type { Call, Loop } from "../../../../grammar/tree";
import type { IndexSet } from "../../expression/node";
import { guarded } from "./conditions";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { forEachMember } from "./loops";
import { byEntry, described, operandOf, operate } from "./operators";
import { entriesOf, isScalar, Tensor, type Entry, type Scalar, type Value } from "./values";

/** `sum`, `prod`, `min` or `max`: of a loop, of several arguments, or of a list. */
export function aggregate(name: string): (context: ExpansionContext, call: Call) => Value {
  if (name === "min" || name === "max") return (context, call) => extremum(context, name, call);
  return (context, call) => accumulation(context, name === "sum" ? "+" : "*", call);
}

function accumulation(context: ExpansionContext, operator: "+" | "*", call: Call): Value {
  const {
    name,
    loop,
    arguments: [body],
  } = call;
  const empty = operator === "+" ? 0 : 1;
  let result: Value | undefined;
  const include = (item: Value) => {
    if (result === undefined) result = item;
    else if (isScalar(result) && isScalar(item))
      result = context.arithmetic.binary(operator, result, item, call);
    else result = operate(context, operator, { value: result, span: body }, { value: item, span: body });
  };
  if (loop)
    forEachMember(context, loop, (_, guards) =>
      include(guards.length === 0 ? context.value(body) : guarded(context, guards, body, empty)),
    );
  else {
    const { entries } = context.tensor(body, `\`${name.text}\` takes \`e for i in 1..n\` or a list`);
    context.budget.spend(entries.length);
    entries.forEach(include);
  }
  return result ?? empty;
}

/** One array gives the extreme entry. Of several arguments, arrays are compared entry by entry. */
function extremum(context: ExpansionContext, name: "min" | "max", call: Call): Value {
  const { arithmetic } = context;
  const { loop, arguments: given } = call;
  const extreme = (entries: readonly Entry[]) => {
    if (entries.length === 0) arithmetic.undefinedAt(call, "it runs over nothing");
    context.budget.spend(entries.length);
    return entries
      .map((entry, i) => context.real(entry, given[given.length > 1 ? i : 0], `What \`${name}\` compares`))
      .reduce((best, item) => arithmetic.binary(name, best, item, call));
  };
  if (loop) return extreme(candidatesOf(context, name, call, loop));
  const operands = given.map((argument) => operandOf(context, argument));
  return operands.length === 1 ? extreme(entriesOf(operands[0].value)) : byEntry(context, operands, extreme);
}

function candidatesOf(context: ExpansionContext, name: "min" | "max", call: Call, loop: Loop): Scalar[] {
  const [body] = call.arguments;
  const candidates: Scalar[] = [];
  forEachMember(context, loop, (set, guards) => {
    if (guards.length > 0)
      fail(
        "not-constant",
        loop,
        "This `where` depends on a continuous index, so it might leave nothing to compare. Use `if(...)` instead.",
      );
    const value = context.value(body);
    if (value instanceof Tensor) {
      const message = `\`${name}(... for ...)\` compares single numbers, but ${described(context, { value, span: body })}. To compare all its entries, put it in a \`${name}\` of its own.`;
      const mend = fix(
        "Compare all its entries",
        insertion(body.start, `${name}(`),
        insertion(body.end, ")"),
      );
      fail("wrong-shape", body, message, mend);
    }
    const candidate = context.real(value, body, `What \`${name}\` compares`);
    candidates.push(set.axes.length > 0 ? overSet(context, name, set, candidate, call) : candidate);
  });
  return candidates;
}

function overSet(
  { arithmetic }: ExpansionContext,
  name: "min" | "max",
  set: IndexSet,
  body: Scalar,
  call: Call,
): Scalar {
  const { graph } = arithmetic;
  // A set that moves may be empty, and then even a constant is not attained.
  if (typeof body === "number" && !isMoving(graph, set)) return body;
  const inner = arithmetic.nodeOf(body, call);
  const node = graph.supremum(set, name === "max" ? inner : graph.negate(inner));
  const supremum = arithmetic.written(node, call);
  return name === "max" ? supremum : arithmetic.negate(supremum);
}
