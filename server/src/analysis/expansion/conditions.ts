import type { Call, Comparison, Expression } from "../../../../grammar/tree";
import { withoutGroups } from "../names/check-context";
import type { OpenTest } from "./arithmetic";
import { realComparisons } from "./comparisons";
import type { ExpansionContext } from "./context";
import { attempt, fail, Failure } from "./failure";
import { byEntry, described, operandOf, type Operand } from "./operators";
import { Complex, imaginaryPartOf, realPartOf, Tensor, type Scalar, type Value } from "./values";

/** What remains to be tested of `a <= b <= ...`, which is nothing where it plainly holds; or false. */
function openTestsOf(
  context: ExpansionContext,
  condition: Expression,
  valueOf = operandOf,
): OpenTest[] | false {
  const { sides, relations } = withoutGroups(condition) as Comparison;
  const open: OpenTest[] = [];
  let left = valueOf(context, sides[0]);
  for (let i = 0; i < relations.length; i++) {
    const right = valueOf(context, sides[i + 1]);
    const { kind } = relations[i];
    for (const {
      sides: [a, b],
    } of realComparisons(context, [left, right], kind === "==")) {
      const outcome = context.arithmetic.compare(a, kind, b, condition);
      if (outcome === false) return false;
      if (outcome !== true) open.push(outcome);
    }
    left = right;
  }
  return open;
}

/** The same for all the conditions of a `where`. Those after one that plainly fails are not evaluated. Only that of an index set `mayMove` with the variables. */
export function openTestsOfWhere(
  context: ExpansionContext,
  conditions: readonly Expression[],
  mayMove = false,
): readonly OpenTest[] | false {
  const open: OpenTest[] = [];
  for (const condition of conditions) {
    const tests = openTestsOf(context, condition);
    if (tests === false) return false;
    for (const test of tests) {
      context.refuseExtremum(test.gap.node, condition, "A `where`");
      if (!mayMove)
        context.requireFixed(
          test.gap.node,
          condition,
          "The `where` of an integral or of a range of integers",
        );
      open.push(test);
    }
  }
  return open;
}

/** `if(condition, then, else)`. */
export function choose(context: ExpansionContext, { arguments: [condition, then, otherwise] }: Call): Value {
  const tests = openTestsOf(context, condition, singleNumber);
  if (tests === false) return context.value(otherwise);
  return tests.length === 0 ? context.value(then) : guarded(context, tests, then, otherwise);
}

/** Of an array, `if` could test all entries at once or each by itself. */
function singleNumber(context: ExpansionContext, side: Expression): Operand {
  const operand = operandOf(context, side);
  if (!(operand.value instanceof Tensor)) return operand;
  const advice =
    "To test all entries, compare its `max` or `min`; to choose for each, write `[if(...) for i in 1..n]`";
  return fail(
    "wrong-shape",
    side,
    `\`if\` compares single numbers, but ${described(context, operand)}. ${advice}.`,
  );
}

/** `then` where all the tests pass, and `otherwise` elsewhere. */
export function guarded(
  context: ExpansionContext,
  tests: readonly OpenTest[],
  then: Expression,
  otherwise: Expression | number,
): Value {
  const { arithmetic } = context;
  const yes = branch(context, then);
  const no = typeof otherwise === "number" ? { value: otherwise, span: then } : branch(context, otherwise);
  const select = (a: Scalar, b: Scalar) => {
    const [passed, failed] = [arithmetic.nodeOf(a, yes.span), arithmetic.nodeOf(b, no.span)];
    return arithmetic.scalarOf(
      tests.reduceRight(
        (inner, { test, gap }) => arithmetic.graph.select(test, gap.node, inner, failed),
        passed,
      ),
    );
  };
  return byEntry(context, [yes, no], ([a, b]) => {
    const re = select(realPartOf(a), realPartOf(b));
    if (!(a instanceof Complex || b instanceof Complex)) return re;
    const parts = [imaginaryPartOf(a), imaginaryPartOf(b)];
    return new Complex(re, parts.every((part) => part === 0) ? 0 : select(parts[0], parts[1]));
  });
}

/** Whether this branch is ever taken is not known yet, so an undefined constant in it is left for the solver to meet. */
function branch(context: ExpansionContext, expression: Expression): Operand {
  const { arithmetic, axes } = context;
  const axisCount = axes.length;
  const outcome = attempt(() => context.value(expression));
  if (!(outcome instanceof Failure)) return { value: outcome, span: expression };
  if (!outcome.isUndefinedValue) throw outcome;
  axes.length = axisCount;
  const node = arithmetic.graph.constant(NaN);
  arithmetic.written(node, outcome.problem ?? expression);
  return { value: { node }, span: expression };
}
