import type { Binder, Declarator, Loop, NumberKind, Statement, StatementOf } from "../../../../grammar/tree";
import type { VariableValue } from "../../model/result";
import { countOf } from "../numbers";
import type { Formula } from "../report";
import { applied } from "./brackets";
import { imaginaryTex, intervalTex, literalTex, subscript, TexWriter } from "./expressions";
import { nameTex } from "./names";

export interface ModelText {
  tree: { readonly text: string; readonly statements: readonly Statement[] };
  /** The parameters that were overridden for the run. */
  set?: Readonly<Record<string, VariableValue>>;
}

const MOST_FORMULAS = 300;
const LONGEST_TEX = 6000;

/** Stands for the subscripts that a declaration leaves unnamed. */
const DUMMY_LETTERS = [..."ijklmpqrs"];

const NEXT = ",\\allowbreak\\ ";

type Parts = Omit<Formula, "line">;

/** The statements that define the problem, in the order written. */
export function typeset({ tree, set = {} }: ModelText): Formula[] {
  const writer = new TexWriter();
  const formulas: Formula[] = [];
  let [line, offset, lead] = [1, 0, ""];
  for (const [n, statement] of tree.statements.entries()) {
    line += tree.text.slice(offset, statement.start).match(/\r\n?|\n/g)?.length ?? 0;
    offset = statement.start;
    if (formulas.length === MOST_FORMULAS) {
      const rest = countOf(tree.statements.length - n, "more statement");
      return [...formulas, { line, lead: "", tex: `\\text{and ${rest}}`, range: "" }];
    }
    const parts = partsOf(statement, writer, set);
    if (!parts) continue;
    const tex = parts.tex.length > LONGEST_TEX ? "\\text{(too long to typeset)}" : parts.tex;
    formulas.push({ ...parts, tex, line, lead: parts.lead === lead ? "" : parts.lead });
    lead = parts.lead;
  }
  return formulas;
}

function partsOf(
  statement: Statement,
  writer: TexWriter,
  set: NonNullable<ModelText["set"]>,
): Parts | undefined {
  switch (statement.kind) {
    case "param":
      return parameter(statement, writer, set);
    case "var":
      return variables(statement, writer);
    case "let":
      return definition(statement, writer);
    case "objective":
      return { lead: statement.sense, tex: writer.write(statement.value), range: "" };
    case "constraint": {
      const { label, value, loop } = statement;
      const range = loop ? rangeOf(loop, writer) : "";
      return { lead: "subject to", tex: writer.write(value), range, ...(label && { label: label.text }) };
    }
    default:
      return undefined;
  }
}

function parameter(
  { declarator, value }: StatementOf<"param">,
  writer: TexWriter,
  set: NonNullable<ModelText["set"]>,
): Parts | undefined {
  if (!declarator) return undefined;
  const { text: name } = declarator.name;
  const isListed = value.kind === "list" || declarator.subscripts.some((binder) => !binder.name);
  const { tex, binders } = declared(declarator, writer);
  const written = writer.write(value);
  writer.declared.add(name);
  if (value.kind === "list" || binders.length > 0) writer.arrays.add(name);
  if (Object.hasOwn(set, name))
    return {
      lead: "given",
      tex: `${nameTex(name)} = ${valueTex(set[name])}`,
      range: "\\text{set for this run}",
    };
  const range = binders.map((binder) => writer.binder(binder)).join(NEXT);
  return { lead: "given", tex: `${isListed && binders.length > 0 ? `(${tex})` : tex} = ${written}`, range };
}

function valueTex(value: VariableValue): string {
  if (Array.isArray(value)) return `(${value.map(valueTex).join(NEXT)})`;
  if (typeof value === "number") return literalTex(value);
  return `${literalTex(value.re)} ${value.im < 0 ? "-" : "+"} ${imaginaryTex(Math.abs(value.im))}`;
}

function variables({ declarators, lower, upper, numberKind }: StatementOf<"var">, writer: TexWriter): Parts {
  const taken = new Set(declarators.map(({ name }) => name.text));
  const entries = declarators.map((declarator) => declared(declarator, writer, taken));
  const [low, high] = [lower, upper].map((bound) => bound && writer.write(bound));
  for (const { name } of declarators) writer.declared.add(name.text);
  for (const { name, subscripts } of declarators) if (subscripts.length > 0) writer.arrays.add(name.text);
  const ranges = entries.flatMap(({ binders }) => binders.map((binder) => writer.binder(binder)));
  const names = entries.map(({ tex }) => tex).join(", ");
  return {
    lead: "variables",
    tex: `${names} ${valuesTex(numberKind, low, high)}`,
    range: ranges.join(NEXT),
  };
}

function valuesTex(kind: NumberKind | undefined, low = "-\\infty", high = "\\infty"): string {
  if (kind === undefined) return boundsTex(low, high);
  const set = { complex: "\\mathbb{C}", integer: "\\mathbb{Z}", binary: "\\{0, 1\\}" }[kind];
  const isFree = low === "-\\infty" && high === "\\infty";
  return `\\in ${set}${isFree ? "" : ` \\cap ${intervalTex(low, high)}`}`;
}

function boundsTex(low: string, high: string): string {
  if (low === "-\\infty") return high === "\\infty" ? "\\in \\mathbb{R}" : `\\le ${high}`;
  return high === "\\infty" ? `\\ge ${low}` : `\\in [${low}, ${high}]`;
}

/** `c_i`, and a binder for each subscript. One without a name is given a letter that is not yet taken. */
function declared(
  { name, subscripts }: Declarator,
  writer: TexWriter,
  taken = new Set([name.text]),
): { tex: string; binders: Binder[] } {
  for (const binder of subscripts) if (binder.name) taken.add(binder.name.text);
  const binders = subscripts.map((binder) => {
    const isFree = (letter: string) => !taken.has(letter) && !writer.declared.has(letter);
    const text = binder.name?.text ?? DUMMY_LETTERS.find(isFree) ?? `i${taken.size}`;
    taken.add(text);
    return { ...binder, name: { ...name, text } };
  });
  const indices = binders.map((binder) => nameTex(binder.name.text));
  return { tex: subscript(name.text, indices), binders };
}

function definition({ name, parameters, value }: StatementOf<"let">, writer: TexWriter): Parts | undefined {
  if (!name) return undefined;
  const symbol = nameTex(name.text);
  const head = parameters
    ? applied(
        symbol,
        parameters.map(({ text }) => nameTex(text)),
      )
    : symbol;
  const tex = `${head} = ${writer.write(value)}`;
  writer.declared.add(name.text);
  return { lead: "with", tex, range: "" };
}

function rangeOf({ binders, conditions }: Loop, writer: TexWriter): string {
  const all = `\\forall\\, ${binders.map((binder) => writer.binder(binder)).join(NEXT)}`;
  const tests = conditions.map((condition) => writer.write(condition)).join(NEXT);
  return tests ? `${all} \\allowbreak\\text{ with } ${tests}` : all;
}
