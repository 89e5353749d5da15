import { between, edit, error, fix, insertion, quote, rewrite, textOf } from "../../../../grammar/problem";
import type { Chain, Expression, Name } from "../../../../grammar/tree";
import type { Problem } from "../problems";
import { withoutGroups, type CheckContext } from "./check-context";
import { isFunction } from "./name-table";

/** `sin` or `sin^2`, perhaps after a sign, waiting for its argument. */
interface Head {
  readonly name: Name;
  readonly exponent?: Expression;
}

function headOf(context: CheckContext, operand: Expression): Head | undefined {
  while (operand.kind === "signed") operand = operand.operand;
  const [name, exponent] = operand.kind === "power" ? [operand.base, operand.exponent] : [operand];
  return name.kind === "name" && isFunction(context.table.lookUp(name.text)) ? { name, exponent } : undefined;
}

/** Checks a product in which operands stand side by side: `2x`, `sin t`, `sin^2(t)`. */
export function checkJuxtaposition(context: CheckContext, { operands, operators }: Chain): undefined {
  for (let at = 0; at < operands.length; at++) {
    const [left, operand] = [operands[at - 1], operands[at]];
    const infix =
      operators[at - 1] === "juxtaposed" ? misusedWord(context, operands, operators, at) : undefined;
    if (infix) {
      context.report(() => infix);
      if (operators[at] === "juxtaposed") context.anything([operands[++at]]);
      continue;
    }
    const head = operators[at] === "juxtaposed" ? headOf(context, operand) : undefined;
    const isJuxtaposed = operators[at - 1] === "juxtaposed";
    if (isJuxtaposed) context.report(() => missingOperator(context, left, operand));
    if (isJuxtaposed && isDigitGroup(left, operand)) continue;
    if (!head) {
      context.operand(operand);
      continue;
    }
    const factors = [operands[++at]];
    while (operators[at] === "juxtaposed" && continuesArgument(context, factors[0], operands[at + 1]))
      factors.push(operands[++at]);
    context.report(() => missingParentheses(context, head, factors));
    context.quietly(() => context.rankOf(operand));
    context.anything(factors);
  }
}

/** A word that stands after an operand on paper: `a mod b`, `y vs x`, or the `dt` of an integral. */
function misusedWord(
  context: CheckContext,
  operands: Chain["operands"],
  operators: Chain["operators"],
  at: number,
): Problem | undefined {
  const [left, word] = [operands[at - 1], operands[at]];
  if (word.kind !== "name" || typeof context.table.lookUp(word.text) === "object") return undefined;
  const isInfix = operators[at] === "juxtaposed";
  if (isInfix && word.text === "mod")
    return error("missing-parentheses", word, "A remainder is written `mod(a, b)`.");
  if (isInfix && /^(vs|versus)$/i.test(word.text) && context.statement.kind === "plot")
    return error(
      "wrong-symbol",
      word,
      `Write \`against\` instead of ${quote(word.text)}.`,
      rewrite(word, "against"),
    );
  const by = word.text.startsWith("d") ? context.table.lookUp(word.text.slice(1)) : undefined;
  if (isInfix || typeof by !== "object" || by.kind !== "index") return undefined;
  const removal = fix(`Remove ${quote(word.text)}`, edit({ start: left.end, end: word.end }, ""));
  return error(
    "unexpected",
    word,
    `An integral needs no ${quote(word.text)}: its \`for\` names the index.`,
    removal,
  );
}

function continuesArgument(context: CheckContext, first: Expression, next: Expression): boolean {
  return first.kind !== "group" && next.kind !== "call" && !headOf(context, next);
}

function missingParentheses(
  { source }: CheckContext,
  { name, exponent }: Head,
  factors: Expression[],
): Problem {
  const span = between(name, factors[factors.length - 1]);
  const argument = factors
    .map((factor) => source.wordsOf(factors.length > 1 ? factor : withoutGroups(factor)))
    .join("*");
  const power = exponent ? `^${source.wordsOf(exponent).normalize("NFKC")}` : "";
  const call = `${name.text}(${argument})`;
  if (exponent && exponent.kind !== "number")
    return error(
      "missing-parentheses",
      span,
      `A power follows the call, as in ${quote(`${call}^2`)}. The inverses are \`asin\`, \`acos\` and \`atan\`.`,
    );
  return error(
    "missing-parentheses",
    span,
    `A function's argument stands in brackets, right after its name: ${quote(call + power)}.`,
    rewrite(span, call + power),
  );
}

/** The second half of `1 000` or `1_000`. */
function isDigitGroup(left: Expression, right: Expression): boolean {
  if (left.kind !== "number") return false;
  return right.kind === "number" || (right.kind === "name" && /^(_\d+)+$/.test(right.text));
}

function missingOperator({ source }: CheckContext, left: Expression, right: Expression): Problem {
  const [span, gap] = [between(left, right), { start: left.end, end: right.start }];
  if (isDigitGroup(left, right))
    return error(
      "missing-operator",
      span,
      "Two numbers stand side by side. Write one number without gaps, or put `,` or an operator between them.",
    );
  const product = quote(`${source.wordsOf(left)}*${source.wordsOf(right)}`);
  const isOnOneLine = !/[\n\r]/.test(textOf(source.text, gap));
  const mend = fix(
    "Insert `*`",
    isOnOneLine ? edit(gap, gap.end > gap.start ? " * " : "*") : insertion(left.end, " *"),
  );
  return error("missing-operator", span, `A product needs its \`*\`: write ${product}.`, mend);
}
