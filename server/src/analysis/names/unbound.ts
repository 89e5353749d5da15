import { error, fix, insertion, quote, type Fix } from "../../../../grammar/problem";
import type { Name, Statement } from "../../../../grammar/tree";
import type { Problem } from "../problems";
import type { Source } from "../source";
import type { Unresolved } from "./check-context";
import type { Definition } from "./name-table";

/** The error for an index without its `for`. Its `namesakes` elsewhere in the model suggest what it runs over. */
export function unbound(
  use: Unresolved,
  namesakes: readonly Definition[],
  source: Source,
  otherFixes: readonly Fix[],
): Problem {
  const { name, statement } = use;
  const sibling = namesakes.find((definition) => definition.statement === statement);
  if (sibling) return error("unbound-index", name, outOfReach(name, statement));
  const binder = `${name.text} in ${likelyDomain(use, namesakes, source)}`;
  const isInterval = binder.endsWith("]") && !use.subscriptOf;
  const [advice, mends] = bindingAdvice(use, binder, isInterval);

  return error(
    "unbound-index",
    name,
    `${quote(name.text)} is not declared, and no \`for\` here runs over it. ${advice}`,
    ...mends,
    ...otherFixes,
  );
}

function outOfReach(name: Name, { kind }: Statement): string {
  const opening = `${quote(name.text)} is not known at this point.`;
  if (kind !== "var" && kind !== "param")
    return `${opening} A \`for\` covers only its own expression, its later ranges and its \`where\`.`;
  return `${opening} Arrays are rectangular, so no range depends on another subscript, and every name in a declaration needs the subscript.`;
}

function likelyDomain({ subscriptOf }: Unresolved, namesakes: readonly Definition[], source: Source): string {
  if (subscriptOf) {
    const { array, position } = subscriptOf;
    const { statement } = array;
    const declarators =
      statement.kind === "var"
        ? statement.declarators
        : statement.kind === "param"
          ? [statement.declarator]
          : [];
    const owner = array.binder ?? declarators.find((declarator) => declarator?.name === array.declaration);
    const declared = owner?.subscripts?.[position];
    return declared ? source.wordsOf(declared.domain) : `1..length(${array.name})`;
  }
  const domain = namesakes.find(
    ({ binder, statement }) => binder && !binder.subscripts && statement.state === "sound",
  )?.binder?.domain;
  return domain ? source.wordsOf(domain) : "[0, 1]";
}

function bindingAdvice(
  { statement, name, aggregate }: Unresolved,
  binder: string,
  isInterval: boolean,
): [string, Fix[]] {
  const loop = `for ${binder}`;
  if (aggregate) {
    const form = quote(`${aggregate.name.text}(... ${loop})`);
    return [`Write ${form}.`, [fix(`Add ${quote(loop)}`, insertion(aggregate.arguments[0].end, ` ${loop}`))]];
  }
  switch (statement.kind) {
    case "constraint":
    case "plot": {
      const last = statement.loop?.binders.at(-1);
      const addition = last ? insertion(last.end, `, ${binder}`) : insertion(statement.end, ` ${loop}`);
      return [`Add ${quote(loop)}.`, [fix(`Add ${quote(loop)}`, addition)]];
    }
    case "objective": {
      const { value, sense } = statement;
      const wrapper = !isInterval ? "sum" : sense === "minimize" ? "max" : "min";
      const form = quote(`${wrapper}(... ${loop})`);
      const edits = [insertion(value.start, `${wrapper}(`), insertion(value.end, ` ${loop})`)];
      return [`Write ${form}.`, [fix(`Write ${form}`, ...edits)]];
    }
    case "show": {
      const item = statement.items.findLast(({ value }) => value.start <= name.start)?.value ?? name;
      const [opener, closer] = isInterval ? ["max(", ")"] : ["[", "]"];
      const form = quote(`${opener}... ${loop}${closer}`);
      const edits = [insertion(item.start, opener), insertion(item.end, ` ${loop}${closer}`)];
      return [`Write ${form}.`, [fix(`Write ${form}`, ...edits)]];
    }
    case "let": {
      const last = statement.parameters?.at(-1);
      const addition = last
        ? insertion(last.end, `, ${name.text}`)
        : insertion(statement.name?.end ?? 0, `(${name.text})`);
      return ["Make it an argument of the `let`.", [fix(`Add the argument ${quote(name.text)}`, addition)]];
    }
    default:
      return [`To use a subscript, name it: ${quote(`a[${name.text} in 1..n]`)}.`, []];
  }
}
