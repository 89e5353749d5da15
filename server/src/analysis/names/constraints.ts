import { error, rewrite, warning } from "../../../../grammar/problem";
import type { Comparison, Loop, RelationSign, StatementOf } from "../../../../grammar/tree";
import type { Problem } from "../problems";
import { withoutGroups, type CheckContext } from "./check-context";
import { checkLoop } from "./loops";

export function checkConstraint(context: CheckContext, { value, loop }: StatementOf<"constraint">): void {
  const comparison = withoutGroups(value);
  if (comparison.kind === "comparison") {
    checkRelations(context, comparison, loop);
    return withLoop(context, loop, () => comparison.sides.forEach((side) => context.operand(side)));
  }
  const message =
    "Expected a constraint, which compares with `<=`, `>=` or `==`, or a statement that begins with `param`, `var`, `let`, `minimize` or `maximize`.";
  context.report(() => error("bad-comparison", value, message));
  context.quietly(() => withLoop(context, loop, () => context.anything([value])));
}

export function checkPlot(context: CheckContext, statement: StatementOf<"plot">): void {
  const { curves, loop } = statement;
  const unresolvedBefore = context.findings.unresolved.length;
  withLoop(context, loop, () => curves.forEach((curve) => context.operand(curve)));
  const hasInterval = loop?.binders.some(({ domain }) => domain.kind === "interval");
  if (!hasInterval && context.findings.unresolved.length === unresolvedBefore)
    context.report(() =>
      error("bad-interval", loop ?? statement, "A plot runs over an interval: `plot e for t in [0, 1]`."),
    );
}

function withLoop(context: CheckContext, loop: Loop | undefined, checkBody: () => void): void {
  const { start, reach } = context.statement;
  if (loop) checkLoop(context, loop, { start, end: reach }, checkBody);
  else checkBody();
}

function checkRelations(context: CheckContext, { relations }: Comparison, loop: Loop | undefined): void {
  const [first] = relations;
  const odd = relations.find(({ kind }, i) => i > 0 && (kind[0] !== first.kind[0] || kind === "=="));
  if (odd) {
    const message =
      "A chain of comparisons runs one way, as in `lo <= e <= hi`. Write this as two constraints.";
    return context.report(() => error("bad-comparison", odd, message));
  }
  if (first.kind === "==" && loop?.binders.some(({ domain }) => domain.kind === "interval")) {
    const message =
      "`==` cannot hold over a continuous index: that is infinitely many equations in finitely many variables. Bound the difference instead, as in `abs(a - b) <= 1e-6`, or minimise its largest value.";
    context.report(() => error("equality-over-interval", first, message));
  }
  for (const relation of relations)
    if (relation.kind === "<" || relation.kind === ">") context.report(() => strictInequality(relation));
}

export function strictInequality(sign: RelationSign): Problem {
  const message = `\`${sign.kind}\` is read as \`${sign.kind}=\`, because an optimum usually lies on the boundary. To keep clear of it, add a margin.`;
  return warning("strict-inequality", sign, message, rewrite(sign, `${sign.kind}=`));
}
