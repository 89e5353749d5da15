import { error, quote, rewrite } from "../../../../grammar/problem";
import type { Call, Expression, Loop } from "../../../../grammar/tree";
import { LIMITS } from "../limits";
import type { Problem } from "../problems";
import { FUNCTIONS } from "../vocabulary";
import { counted } from "../wording";
import { commonRank, withoutGroups, type CheckContext, type Rank } from "./check-context";
import { checkLoop } from "./loops";
import { isFunction, type Definition, type Meaning } from "./name-table";
import { misusedCall, parametersOf, signatureOf } from "./notation";

type Fault = (() => Problem) | undefined;

export function checkCall(context: CheckContext, call: Call): Rank {
  const meaning = context.resolve(call.name, "function");
  const [first] = call.arguments;
  if (meaning === "csv" && first?.kind === "string") context.findings.paths.add(first.value);
  const isUnknowable =
    meaning === undefined || (typeof meaning === "object" && meaning.statement.state === "broken");
  const fault = isUnknowable ? undefined : faultOf(context, call, meaning);
  if (fault) context.report(fault);
  const isSound = !isUnknowable && !fault;
  if (!call.loop) return isSound ? checkArguments(context, call, meaning) : context.anything(call.arguments);
  const scope = { start: call.name.end + 1, end: call.closed ? call.end - 1 : context.statement.reach };
  let rank: Rank;
  const checkBody = () => (rank = isSound ? context.operand(first) : context.anything(call.arguments));
  checkLoop(context, call.loop, scope, checkBody, meaning === "integral");
  return meaning === "min" || meaning === "max" ? 0 : rank;
}

function faultOf(context: CheckContext, call: Call, meaning: Meaning): Fault {
  if (!isFunction(meaning)) return () => misusedCall(context, call, meaning);
  return (
    (call.primes > 0 ? primeFault(context, call, meaning) : undefined) ??
    (call.loop && loopFault(call, call.loop, meaning)) ??
    arityFault(context, call, meaning)
  );
}

function primeFault({ source }: CheckContext, call: Call, meaning: Meaning): Fault {
  const { name, primes } = call;
  const parameters = parametersOf(meaning);
  if (primes > LIMITS.order)
    return () =>
      error("too-large", call, `A derivative has an order of at most ${LIMITS.order}, not ${primes}.`);
  if (typeof meaning === "object" && parameters.length === 1) return undefined;
  return () => {
    const plain = `${name.text}(${call.arguments.map((argument) => source.wordsOf(argument)).join(", ")})`;
    const diff = (by: string) => `diff(${plain}, ${by}${primes > 1 ? `, ${primes}` : ""})`;
    const names = call.arguments.flatMap((argument) => (argument.kind === "name" ? [argument.text] : []));
    const kind =
      typeof meaning === "object" ? `takes ${counted(parameters.length, "argument")}` : "is built in";
    const message = `A prime belongs on a \`let\` of one argument, but ${quote(name.text)} ${kind}. Say what to differentiate by: ${quote(diff(names.at(-1) ?? "t"))}.`;
    return error("bad-derivative", call, message, ...names.reverse().map((by) => rewrite(call, diff(by))));
  };
}

function loopFault({ name }: Call, loop: Loop, meaning: Meaning): Fault {
  const over = typeof meaning === "string" ? FUNCTIONS.get(meaning)?.runsOver : undefined;
  const word = quote(name.text);
  if (!over) {
    const message = `${word} takes no \`for\`; only \`sum\`, \`prod\`, \`min\`, \`max\` and \`integral\` do. Is a bracket closed too late? A list is written \`[e for i in 1..n]\`.`;
    return () => error("wrong-arity", loop, message);
  }
  const odd = loop.binders.find(({ domain }) => domain.kind !== "malformed" && !over.includes(domain.kind));
  if (!odd) return undefined;
  const rule =
    odd.domain.kind === "interval"
      ? `a range of integers, such as \`1..n\`, not over an interval.${meaning === "sum" ? " For that, write `integral`." : ""}`
      : "an interval, such as `[0, 1]`, not over a range of integers. For that, write `sum`.";
  return () => error("bad-interval", odd.domain, `${word} runs over ${rule}`);
}

function arityFault(context: CheckContext, call: Call, meaning: Meaning): Fault {
  const builtin = typeof meaning === "string" ? FUNCTIONS.get(meaning) : undefined;
  const {
    name,
    loop,
    arguments: { length: given },
  } = call;
  if (meaning === "integral" && !loop && given !== 1)
    return () => error("wrong-arity", call, "An integral is written `integral(e for t in [a, b])`.");
  const wanted = loop ? 1 : parametersOf(meaning).length;
  const fewest = loop ? 1 : builtin?.variadic ? 1 : wanted - Number(builtin?.lastIsOptional ?? false);
  if (given >= fewest && (given <= wanted || (builtin?.variadic && !loop))) return undefined;
  return () => {
    const count = builtin?.runsOver
      ? "1 expression"
      : `${fewest < wanted ? `${fewest} or ` : ""}${counted(wanted, "argument")}`;
    const form = builtin?.runsOver
      ? `${name.text}(e for ${meaning === "integral" ? "t in [a, b]" : "i in 1..n"})`
      : signatureOf(name, meaning);
    const arity = error(
      "wrong-arity",
      call,
      `${quote(name.text)} takes ${count}, not ${given}: ${quote(form)}.`,
    );
    const comma = context.decimalCommaAround(call, given - wanted);
    return comma
      ? { ...arity, message: `${arity.message} ${comma.message}`, fixes: comma.fixes.slice(0, 1) }
      : arity;
  };
}

function checkArguments(context: CheckContext, call: Call, meaning: Meaning): Rank {
  const [first, ...others] = call.arguments;
  const ranksOf = (expressions: readonly Expression[]) => expressions.map((each) => context.operand(each));
  if (typeof meaning === "object") return rankOfCall(context, meaning, ranksOf(call.arguments));
  switch (meaning) {
    case "csv":
      checkDataSource(context, first, others[0]);
      return 1;
    case "if": {
      context.condition(first);
      const [then, otherwise] = ranksOf(others);
      return then === otherwise ? then : undefined;
    }
    case "interp":
      checkTable(context, first);
      checkTable(context, others[0]);
      return context.operand(others[1]);
    case "bspline":
      checkTable(context, first);
      context.scalar(others[0]);
      return context.operand(others[1]);
    case "length":
      return checkTable(context, first);
    case "dot":
    case "norm":
      ranksOf(call.arguments);
      context.handlesArrays = true;
      return 0;
    case "transpose":
      return context.operand(first) || undefined;
    case "diff":
      return checkDiff(context, call);
    case "integral":
    case "sum":
    case "prod":
    case "min":
    case "max":
      return others.length > 0 ? commonRank(ranksOf(call.arguments)) : checkLoopless(context, call, meaning);
    default:
      return commonRank(ranksOf(call.arguments));
  }
}

function rankOfCall(context: CheckContext, { rank, isPointwise }: Definition, given: readonly Rank[]): Rank {
  if (!isPointwise) context.handlesArrays = true;
  return given.every((each) => each === 0) ? rank : undefined;
}

/** `sum(v)` and `max(v)` take a list, and `max(x)` is x. Most often, though, the `for` has been left out. */
function checkLoopless(context: CheckContext, call: Call, name: string): 0 {
  const { aggregate, faultCount } = context;
  context.aggregate = call;
  context.rankOf(call.arguments[0]);
  context.aggregate = aggregate;
  context.handlesArrays = true;
  if (name === "integral" && context.faultCount === faultCount)
    context.report(() => error("wrong-arity", call, "An integral is written `integral(e for t in [a, b])`."));
  return 0;
}

/** A function that only looks up a declared list is still a function of numbers. */
function checkTable(context: CheckContext, expression: Expression): 0 {
  const { handlesArrays } = context;
  context.rankOf(expression);
  const isDeclared =
    expression.kind === "name" && context.table.definitionOf(expression)?.kind !== "argument";
  context.handlesArrays = handlesArrays || !isDeclared;
  return 0;
}

function checkDiff(context: CheckContext, { arguments: [body, written, order] }: Call): Rank {
  const { faultCount } = context;
  const rank = context.operand(body);
  const by = withoutGroups(written);
  context.rankOf(by);
  if (order) context.scalar(order);
  const kind = by.kind === "name" ? context.table.definitionOf(by)?.kind : undefined;
  if (kind === "index" || kind === "argument" || context.faultCount > faultCount) return rank;
  const message = `\`diff\` differentiates by a continuous index or by an argument of a \`let\`, and ${context.source.quote(by)} is neither.`;
  context.report(() => error("bad-derivative", written, message));
  return rank;
}

function checkDataSource(context: CheckContext, path: Expression, column: Expression): void {
  const isPosition = column.kind === "number" && Number.isInteger(column.value) && column.value >= 1;
  const wrong = path.kind !== "string" ? path : column.kind !== "string" && !isPosition ? column : undefined;
  if (!wrong) return;
  const message =
    'The file and the column stand in quotes: `csv("data.csv", "y")`. A column may also be a number from 1.';
  context.report(() => error("wrong-shape", wrong, message));
  context.quietly(() => context.anything([path, column]));
}
