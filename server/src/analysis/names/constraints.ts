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

export function checkPlot(context: CheckContext, { curves, against, loop }: StatementOf<"plot">): void {
  withLoop(context, loop, () => {
    for (const written of against ? [...curves, against] : curves) context.operand(written);
  });
  const intervals = loop?.binders.filter(({ domain }) => domain.kind === "interval") ?? [];
  const array = intervals.find(({ subscripts }) => subscripts);
  if (array)
    context.report(() =>
      error(
        "bad-interval",
        array,
        "A plot cannot run over an array of indices. Name each: `for s in [0, 1], t in [0, 1]`.",
      ),
    );
  else if (against && intervals.length > 1)
    context.report(() =>
      error(
        "bad-interval",
        intervals[1],
        "A curve in the plane runs over one interval. For several curves, add a range: `for k in 1..n`.",
      ),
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
