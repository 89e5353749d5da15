import { edit, error, fix, insertion, quote, rewrite, textOf, type Fix } from "../../../../grammar/problem";
import type { Statement } from "../../../../grammar/tree";
import { groupBy } from "../../model/group-by";
import type { Problem } from "../problems";
import type { Findings, Unresolved } from "./check-context";
import { isGlobal, type Definition } from "./name-table";
import { lineStartOf } from "./outline";
import { ADVICE, habitOf, suggestionFor } from "./suggestions";
import { unbound } from "./unbound";

/** By custom these run over an interval. */
const USUAL_INDICES = new Set(["t", "s", "w", "ω", "θ", "τ", "theta", "omega", "tau"]);

/** A text with more definitions than this was written by a program, and searching them all would be slow. */
const MOST_SEARCHED = 3000;

/** Explains each name that nothing declares, once per mistake. Gives the names that were probably meant. */
export function reportUnresolved(statements: readonly Statement[], findings: Findings): Set<string> {
  if (findings.unresolved.length === 0) return new Set();
  const usesOf = groupBy(findings.unresolved, ({ name }) => name.text);
  // A statement that could not be read may have been about to declare it.
  for (const { kind, strays } of statements)
    if (kind === "var" || kind === "param" || kind === "let")
      for (const { text } of strays) usesOf.delete(text);
  const meant = new Set(usesOf.keys());
  for (const uses of usesOf.values()) {
    if (findings.problems.isFull) break;
    for (const problem of explain(uses, findings, meant)) findings.problems.add(problem);
  }
  return meant;
}

function* explain(uses: readonly Unresolved[], findings: Findings, meant: Set<string>): Generator<Problem> {
  const [first] = uses;
  const namesakes = findings.table.definitions.filter(({ name }) => name === first.name.text);
  const global = namesakes.find(isGlobal);
  if (global) return yield tooEarly(first, global, findings);
  const habit = namesakes.length === 0 ? habitOf(first, findings.source) : undefined;
  if (habit) {
    const message = `${quote(first.name.text)} is not declared. ${habit.advice}`;
    return yield error(
      "unknown-name",
      first.name,
      message,
      ...habit.fixes,
      ...declarationFixes(first, findings),
    );
  }
  const { table } = findings;
  const visible = table.definitions.length <= MOST_SEARCHED ? table.visibleAt(first.name.start) : [];
  const isUnit =
    /^[ij]$/.test(first.name.text) &&
    first.role === "value" &&
    !uses.some((use) => use.subscriptOf ?? use.aggregate);
  const suggestion = isUnit && namesakes.length === 0 ? `1${first.name.text}` : suggestionFor(first, visible);
  const isIndex =
    first.role === "value" &&
    (namesakes.length > 0 || (!suggestion && (first.subscriptOf || USUAL_INDICES.has(first.name.text))));
  if (!isIndex) {
    for (const part of suggestion?.split(/[*[()]/) ?? []) meant.add(part);
    return yield unknown(uses, suggestion, findings);
  }
  for (let i = 0; i < uses.length && !findings.problems.isFull; i++)
    if (uses[i].statement !== uses[i - 1]?.statement)
      yield unbound(
        uses[i],
        namesakes,
        findings.source,
        namesakes.length === 0
          ? declarationFixes(uses[i], findings)
          : isUnit
            ? [rewrite(uses[i].name, `1${first.name.text}`)]
            : [],
      );
}

function tooEarly({ name, statement }: Unresolved, later: Definition, { source }: Findings): Problem {
  if (later.statement === statement)
    return error(
      "recursive-definition",
      name,
      `${quote(name.text)} cannot be used in its own declaration. For a recurrence, try \`sum\` or \`prod\`.`,
    );
  const { text } = source;
  const declaration = { start: lineStartOf(text, later.statement), end: later.statement.reach };
  const removed = {
    start: declaration.start,
    end: declaration.end + (/^(\r?\n|\r|;)/.exec(text.slice(declaration.end))?.[0].length ?? 0),
  };
  const move = fix(
    "Move the declaration up",
    insertion(lineStartOf(text, statement), `${textOf(text, declaration)}\n`),
    edit(removed, ""),
  );
  const message = `${quote(name.text)} is used before its declaration on line ${source.lineOf(later.declaration.start)}.`;
  return error("used-before-declaration", name, message, move);
}

function unknown(uses: readonly Unresolved[], suggestion: string | undefined, findings: Findings): Problem {
  const [{ name, role }] = uses;
  const opening =
    role === "function"
      ? `There is no function ${quote(name.text)}.`
      : `${quote(name.text)} is not declared.`;
  const advice = role === "function" ? ADVICE.get(name.text) : undefined;
  const declarations = declarationFixes(uses[0], findings);
  if (advice || !suggestion) {
    const usual =
      role === "function"
        ? "Define it first, with `let`."
        : "Declare it first, with `var`, `param` or `let`.";
    return error("unknown-name", name, `${opening} ${advice ?? usual}`, ...declarations);
  }
  const spelling = {
    title: `Write ${quote(suggestion)}`,
    edits: uses.map((use) => edit(use.name, suggestion)),
  };
  return error(
    "unknown-name",
    name,
    `${opening} Did you mean ${quote(suggestion)}?`,
    spelling,
    ...declarations,
  );
}

function declarationFixes({ name, role, statement }: Unresolved, { source, table }: Findings): Fix[] {
  if (role !== "value") return [];
  const isAmongConstraints = ["constraint", "plot", "show"].includes(statement.kind);
  const last = table.definitions.findLast(
    (definition) => isGlobal(definition) && definition.statement.end < statement.start,
  )?.statement;
  const declare = (line: string) => {
    const above = isAmongConstraints && !last ? 0 : lineStartOf(source.text, statement);
    return fix(
      `Declare ${quote(line)}`,
      isAmongConstraints && last ? insertion(last.reach, `\n${line}`) : insertion(above, `${line}\n`),
    );
  };
  const constant = declare(`param ${name.text} = 1`);
  return ["param", "var", "options"].includes(statement.kind)
    ? [constant]
    : [declare(`var ${name.text}`), constant];
}
