import {
  between,
  edit,
  error,
  fix,
  insertion,
  quote,
  rewrite,
  textOf,
  warning,
} from "../../../../grammar/problem";
import type {
  Call,
  Chain,
  Expression,
  Name,
  NumberLiteral,
  Primed,
  Subscripted,
} from "../../../../grammar/tree";
import type { Problem } from "../problems";
import { builtinNamed, FUNCTIONS } from "../vocabulary";
import { counted, rankInWords } from "../wording";
import { withoutGroups, type CheckContext } from "./check-context";
import { isFunction, type Meaning } from "./name-table";

export function parametersOf(meaning: Meaning): readonly string[] {
  if (typeof meaning === "string") return FUNCTIONS.get(meaning)?.parameters ?? [];
  return meaning.parameters?.map(({ text }) => text) ?? [];
}

export function signatureOf(name: Name, meaning: Meaning): string {
  return `${name.text}(${parametersOf(meaning).join(", ")})`;
}

export function uncalled(name: Name, meaning: Meaning): Problem {
  const call = signatureOf(name, meaning);
  const mends = typeof meaning === "string" ? [] : [rewrite(name, call)];
  return error(
    "missing-parentheses",
    name,
    `${quote(name.text)} is a function, so it needs arguments: ${quote(call)}.`,
    ...mends,
  );
}

function respelled(context: CheckContext, whole: Call | Subscripted, [opener, closer]: string): string {
  const [head, items] =
    whole.kind === "call" ? [whole.name, whole.arguments] : [whole.array, whole.subscripts];
  const inside =
    items.length > 0 ? textOf(context.source.text, between(items[0], items[items.length - 1])) : "";
  return context.source.wordsOf(head) + opener + inside + closer;
}

/** For `f[t]`, for a subscript on a single number, and for too many or too few of them. */
export function misusedSubscripts(context: CheckContext, entry: Subscripted, meaning: Meaning): Problem {
  const name = context.source.quote(entry.array);
  if (isFunction(meaning)) {
    const call = respelled(context, entry, "()");
    return error(
      "wrong-brackets",
      entry,
      `${name} is a function, so it takes round brackets: ${quote(call)}.`,
      rewrite(entry, call),
    );
  }
  const rank = typeof meaning === "string" ? 0 : (meaning.rank ?? 0);
  const takes = rank === 0 ? "no subscript" : `${counted(rank, "subscript")}, not ${entry.subscripts.length}`;
  return error("wrong-shape", entry, `${name} is ${rankInWords(rank)}, so it takes ${takes}.`);
}

/** For `x(1)` and `a(t + 1)`. */
export function misusedCall(context: CheckContext, call: Call, meaning: Meaning): Problem {
  const name = quote(call.name.text);
  if (typeof meaning === "object" && meaning.rank) {
    const entry = respelled(context, call, "[]");
    return error(
      "wrong-brackets",
      call,
      `Subscripts take square brackets: ${quote(entry)}.`,
      rewrite(call, entry),
    );
  }
  if (typeof meaning === "object" && isFunction(builtinNamed(meaning.name))) {
    const line = context.source.lineOf(meaning.declaration.start);
    return error(
      "wrong-brackets",
      call.name,
      `The ${name} declared on line ${line} hides the built-in function. Rename it.`,
    );
  }
  if (call.arguments.length !== 1 || call.loop)
    return error("wrong-brackets", call, `${name} is not a function.`);
  const product = quote(
    `${call.name.text}*${textOf(context.source.text, { start: call.name.end, end: call.end }).trim()}`,
  );
  const mend = fix("Insert `*`", insertion(call.name.end, "*"));
  return error("missing-operator", call, `${name} is not a function. For a product, write ${product}.`, mend);
}

/** For `2i`, where `i` is also a name. */
export function ambiguousImaginary({ source }: CheckContext, literal: NumberLiteral): Problem {
  const { unit = "i" } = literal;
  const size = source.wordsOf(literal).slice(0, -1);
  const [product, imaginary] = [`${size}*${unit}`, `${size}*1${unit}`];
  const message = `${source.quote(literal)} is an imaginary number, though ${quote(unit)} is also a name here. Write ${quote(product)} for the product, or ${quote(imaginary)} to keep it.`;
  return warning(
    "ambiguous-imaginary",
    literal,
    message,
    rewrite(literal, product),
    rewrite(literal, imaginary),
  );
}

/** A prime without arguments may be meant as a derivative or, as in MATLAB, as a transpose. */
export function checkPrimed(context: CheckContext, primed: Primed): undefined {
  const { source, table } = context;
  const { operand } = primed;
  const words = source.wordsOf(withoutGroups(operand));
  const primes = source.wordsOf({ start: operand.end, end: primed.end });
  const report = (advice: string, ...spellings: string[]) =>
    context.report(() =>
      error(
        "bad-derivative",
        primed,
        `A prime stands between a function's name and its argument. ${advice}`,
        ...spellings.map((spelling) => rewrite(primed, spelling)),
      ),
    );
  const meaning = operand.kind === "name" ? table.lookUp(operand.text) : undefined;
  if (operand.kind === "name" && meaning && isFunction(meaning)) {
    context.resolve(operand, "function");
    const call = `${words}${primes}(${parametersOf(meaning).join(", ")})`;
    return void report(`Write ${quote(call)}.`, call);
  }
  const faultsBefore = context.faultCount;
  const rank = context.rankOf(operand);
  if (context.faultCount > faultsBefore) return undefined;
  if (rank !== 0)
    return void report(`For the transpose, write ${quote(`transpose(${words})`)}.`, `transpose(${words})`);
  if (operand.kind !== "call" || operand.primes > 0)
    return void report("For the derivative of an expression, write `diff(e, t)`.");
  const call = operand.name.text + primes + source.wordsOf({ start: operand.name.end, end: operand.end });
  return void report(`Write ${quote(call)}.`, call);
}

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
