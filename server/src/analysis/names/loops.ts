import { edit, error, fix, quote, warning } from "../../../../grammar/problem";
import type { Binder, Domain, Loop, Name, Span } from "../../../../grammar/tree";
import { LIMITS } from "../limits";
import type { Problem } from "../problems";
import type { CheckContext } from "./check-context";
import type { Definition } from "./name-table";

/** Declares a loop's names for the time of `checkBody`. Each is also visible in the binders after it. */
export function checkLoop(
  context: CheckContext,
  loop: Loop,
  scope: Span,
  checkBody: () => void,
  integrates = false,
): void {
  const { table, loopCount, subscriptOf } = context;
  const mark = table.localCount;
  const declared: (Definition | undefined)[] = [];
  const first = table.definitions.length;
  context.subscriptOf = undefined;
  for (const binder of loop.binders) {
    const usesBefore = indexUses(declared);
    if (binder.subscripts) checkArrayOfIndices(context, binder, binder.subscripts);
    else checkDomain(context, binder.domain);
    if (binder.domain.kind === "range" && indexUses(declared) > usesBefore)
      context.report(() =>
        error("not-constant", binder.domain, "A range of integers cannot depend on a continuous index."),
      );
    declared.push(declareBinder(context, binder, scope, first));
  }
  for (const condition of loop.conditions) context.condition(condition);
  checkBody();
  const isInAggregate = scope.start > context.statement.start;
  // `sum(1 for i in 1..n)` and `prod(x for i in 1..n)` have a point; repeating a constraint has none.
  for (const definition of integrates ? [] : declared)
    if (definition?.references.length === 0 && (definition.kind === "index" || !isInAggregate))
      reportIgnored(context, definition, loop);
  table.leave(mark);
  context.loopCount = loopCount;
  context.subscriptOf = subscriptOf;
}

function indexUses(declared: readonly (Definition | undefined)[]): number {
  const indices = declared.slice(0, LIMITS.loops).filter((definition) => definition?.kind === "index");
  return indices.reduce((sum, index) => sum + (index?.references.length ?? 0), 0);
}

export function checkDomain(context: CheckContext, { low, high }: Domain): void {
  context.scalar(low);
  context.scalar(high);
}

export function checkSubscripts(context: CheckContext, subscripts: readonly Binder[]): void {
  for (const { domain, subscripts: inner } of subscripts) {
    checkDomain(context, domain);
    if (domain.kind === "interval" || inner)
      context.report(() =>
        error("bad-interval", domain, "A subscript runs over a range of integers, such as `1..n`."),
      );
  }
}

/** `u[i in 1..n] in [lo, hi]`, whose ends are lists, or formulas in the subscripts. */
function checkArrayOfIndices(context: CheckContext, binder: Binder, subscripts: readonly Binder[]): void {
  const { table, loopCount } = context;
  const { domain } = binder;
  const [mark, first] = [table.localCount, table.definitions.length];
  checkSubscripts(context, subscripts);
  for (const subscript of subscripts)
    declareBinder(context, subscript, { start: subscript.end, end: binder.end }, first);
  for (const end of [domain.low, domain.high]) context.rankOf(end);
  table.leave(mark);
  context.loopCount = loopCount;
  if (domain.kind === "range")
    context.report(() =>
      error(
        "bad-interval",
        domain,
        "An array of indices runs over an interval, such as `[-1, 1]`, not over a range of integers.",
      ),
    );
}

/** Definitions from `firstSibling` on belong to the same list, in which a name may stand only once. */
export function declareBinder(
  context: CheckContext,
  binder: Binder,
  scope: Span,
  firstSibling: number,
): Definition | undefined {
  const { name, domain } = binder;
  if (++context.loopCount === LIMITS.loops + 1)
    context.report(() =>
      error("too-large", binder, `At most ${LIMITS.loops} loops and subscripts may lie inside one another.`),
    );
  if (!name) return undefined;
  checkUnique(context, name, firstSibling);
  const kind = domain.kind === "range" ? "counter" : "index";
  return context.table.declare({
    kind,
    declaration: name,
    statement: context.statement,
    scope,
    rank: binder.subscripts?.length ?? 0,
    binder,
  });
}

export function checkUnique(context: CheckContext, name: Name, firstSibling: number): void {
  const earlier = context.table.lookUp(name.text);
  if (typeof earlier === "object" && earlier.id >= firstSibling)
    context.report(() => duplicate(context, name, earlier));
}

function duplicate({ source }: CheckContext, name: Name, earlier: Definition): Problem {
  const line = source.lineOf(earlier.declaration.start);
  return error("duplicate-name", name, `${quote(name.text)} is already declared on line ${line}.`);
}

function reportIgnored(context: CheckContext, { name, declaration }: Definition, loop: Loop): void {
  // An error elsewhere in the statement is often the very reason: `sin(tt) for t in [0, 1]`.
  if (name.startsWith("_") || context.findings.faulty.has(context.statement)) return;
  context.report(() => {
    const isWholeLoop =
      loop.binders.length === 1 && loop.conditions.length === 0 && loop.end === context.statement.end;
    const before = context.statement.tokens.findLast(({ end, kind }) => end <= loop.start && kind !== ",");
    const mends =
      isWholeLoop && before && context.statement.kind === "constraint"
        ? [fix("Remove the `for`", edit({ start: before.end, end: loop.end }, ""))]
        : [];
    return warning(
      "ignored-index",
      declaration,
      `Nothing here depends on ${quote(name)}, so running over it changes nothing.`,
      ...mends,
    );
  });
}
