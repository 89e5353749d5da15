import { error, quote } from "../../../../grammar/problem";
import type { Declarator, Expression, Name, StatementOf } from "../../../../grammar/tree";
import { counted, rankInWords } from "../wording";
import type { CheckContext, Rank } from "./check-context";
import { strictInequality } from "./constraints";
import { checkDomain, checkSubscripts, checkUnique, declareBinder } from "./loops";
import type { Definition } from "./name-table";

export function checkParam(context: CheckContext, { declarator, value, range }: StatementOf<"param">): void {
  if (range) checkDomain(context, range);
  if (!declarator) return context.anything([value]);
  const declaredRank = declarator.subscripts.length;
  enterSubscripts(context, [declarator]);
  const rank = declaredRank > 0 ? checkFilling(context, value, [declarator]) : context.rankOf(value);
  context.table.leave(0);
  const isUnsure = context.statement.state === "broken";
  declareGlobal(context, "param", declarator.name, declaredRank || (isUnsure ? undefined : rank));
}

export function checkVariables(context: CheckContext, statement: StatementOf<"var">): void {
  const { declarators, lower, upper, initial, tokens } = statement;
  enterSubscripts(context, declarators);
  const bound = lower ?? upper;
  if (bound && statement.numberKind === "complex") {
    const message =
      "A complex variable has no bounds, since complex numbers have no order. Write constraints on its `abs`, `re` or `im`.";
    context.report(() => error("not-real", bound, message));
  }
  for (const clause of [lower, upper === lower ? undefined : upper, initial]) {
    if (!clause) continue;
    checkFilling(context, clause, declarators);
    const sign = tokens.findLast(({ end }) => end <= clause.start);
    if (sign?.kind === "<" || sign?.kind === ">")
      context.report(() => strictInequality({ ...sign, kind: sign.kind === "<" ? "<" : ">" }));
  }
  context.table.leave(0);
  const isUnsure = statement.state === "broken";
  for (const { name, subscripts } of declarators)
    declareGlobal(context, "variable", name, subscripts.length || (isUnsure ? undefined : 0));
}

export function checkLet(context: CheckContext, statement: StatementOf<"let">): void {
  const { name, parameters, value } = statement;
  const { table } = context;
  const first = table.definitions.length;
  const scope = { start: name?.end ?? statement.start, end: statement.reach };
  for (const declaration of parameters ?? []) {
    checkUnique(context, declaration, first);
    table.declare({ kind: "argument", declaration, statement, scope, rank: 0 });
  }
  const rank = context.operand(value);
  table.leave(0);
  const known = statement.state === "broken" ? undefined : rank;
  if (name) declareGlobal(context, parameters ? "function" : "let", name, known, parameters);
}

function declareGlobal(
  context: CheckContext,
  kind: Definition["kind"],
  declaration: Name,
  rank: Rank,
  parameters?: readonly Name[],
): void {
  const { statement, source, table } = context;
  checkUnique(context, declaration, 0);
  const scope = { start: statement.reach + 1, end: source.text.length };
  const isPointwise = kind === "function" && !context.handlesArrays;
  table.declare({ kind, declaration, statement, scope, rank, isPointwise, parameters });
}

/** Brings into scope the subscript names that all the declarators have, since the clauses apply to each. */
function enterSubscripts(context: CheckContext, declarators: readonly Declarator[]): void {
  const { table, statement } = context;
  const counters = new Map<string, { readonly definition: Definition; users: number }>();
  for (const { subscripts } of declarators) {
    checkSubscripts(context, subscripts);
    const first = table.definitions.length;
    for (const binder of subscripts) {
      const shared = binder.name && counters.get(binder.name.text);
      if (binder.name && shared && shared.definition.id < first) {
        table.use(binder.name, shared.definition);
        shared.users++;
        continue;
      }
      const definition = declareBinder(context, binder, { start: binder.end, end: statement.reach }, first);
      if (definition) counters.set(definition.name, { definition, users: 1 });
    }
    table.leave(0);
    context.loopCount = 0;
  }
  const common = [...counters.values()].filter(({ users }) => users === declarators.length);
  for (const { definition } of common) table.enter(definition);
}

/** A value for every entry: one formula, or a list that is nested like the array or flat. */
function checkFilling(context: CheckContext, value: Expression, declarators: readonly Declarator[]): Rank {
  const rank = context.rankOf(value);
  if (!rank) return rank;
  const misfit = declarators.find(
    ({ subscripts: { length } }) => length === 0 || (rank !== 1 && rank !== length),
  );
  if (misfit) {
    const shape =
      misfit.subscripts.length > 0
        ? `has ${counted(misfit.subscripts.length, "subscript")}`
        : "is a single number";
    const note = declarators.length > 1 ? " What follows the names applies to each of them." : "";
    context.report(() =>
      error(
        "wrong-shape",
        value,
        `This is ${rankInWords(rank)}, but ${quote(misfit.name.text)} ${shape}.${note}`,
      ),
    );
  }
  return rank;
}
