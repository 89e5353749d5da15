import type { Binder, Expression, Loop, Statement } from "../../grammar/tree";

function endsOf(binders: readonly Binder[]): Expression[] {
  return binders.flatMap(({ subscripts = [], domain }) => [...endsOf(subscripts), domain.low, domain.high]);
}

function partsOf(loop: Loop | undefined): Expression[] {
  return loop ? [...endsOf(loop.binders), ...loop.conditions] : [];
}

/** The expressions directly inside one, the name before a bracket included. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "list":
      return [...expression.items, ...partsOf(expression.loop)];
    case "group":
      return [expression.inner];
    case "signed":
    case "primed":
      return [expression.operand];
    case "chain":
      return expression.operands;
    case "power":
      return [expression.base, expression.exponent];
    case "comparison":
      return expression.sides;
    case "subscripted":
      return [
        expression.array,
        ...expression.subscripts.flatMap((subscript) =>
          subscript.kind === "range" ? [subscript.low, subscript.high] : [subscript],
        ),
      ];
    case "call":
      return [expression.name, ...expression.arguments, ...partsOf(expression.loop)];
    default:
      return [];
  }
}

/** The outermost expressions of a statement. The names that it declares are not among them. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "param":
      return [
        ...endsOf(statement.declarator?.subscripts ?? []),
        statement.value,
        ...(statement.range ? [statement.range.low, statement.range.high] : []),
      ];
    case "var": {
      const { declarators, lower, upper, initial } = statement;
      const clauses = [lower, upper, initial].filter((clause) => clause !== undefined);
      return [...declarators.flatMap(({ subscripts }) => endsOf(subscripts)), ...clauses];
    }
    case "let":
    case "objective":
      return [statement.value];
    case "constraint":
      return [statement.value, ...partsOf(statement.loop)];
    case "plot":
      return [
        ...statement.curves,
        ...(statement.against ? [statement.against] : []),
        ...partsOf(statement.loop),
      ];
    case "show":
      return statement.items.map(({ value }) => value);
    case "options":
      return statement.settings.map(({ value }) => value);
    case "subject to":
      return [];
  }
}
