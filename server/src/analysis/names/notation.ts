import { between, error, fix, insertion, quote, rewrite, textOf, warning } from "../../../../grammar/problem";
import type { Call, Name, NumberLiteral, Primed, Subscripted } from "../../../../grammar/tree";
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
