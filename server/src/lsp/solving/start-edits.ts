import type { Declarator, Span, StatementOf } from "../../../../grammar/tree";
import { analyze, type Analysis, type ReadFile } from "../../analysis";
import type { Model, VariableBlock } from "../../model/model";
import type { Result, VariableValue } from "../../model/result";
import { flatten, partsOf, type Entry } from "../../model/point";
import type { EditOutcome, OffsetEdit, Refusal } from "./protocol";
import { startLiteral } from "./start-literal";

export const BAD_MODEL = refusal("The model has errors. Mend them, and try again.");

type Declaration = StatementOf<"var">;

/**
 * The edits that make a solution the model's start. The text may have changed since the solve: a variable takes its
 * value if it still has its name and shape, moved inside its present bounds.
 */
export function startEdits(text: string, variables: Result["variables"], readFile?: ReadFile): EditOutcome {
  const analysis = analyze(text, { readFile });
  const { model } = analysis;
  if (!model) return BAD_MODEL;
  const start = [...model.start];
  const literals = new Map<string, string>();
  for (const block of model.variables) {
    const values = Object.hasOwn(variables, block.name) && fitted(variables[block.name], block, model);
    if (!values) continue;
    values.flatMap(partsOf).forEach((value, i) => (start[block.first + i] = value));
    literals.set(block.name, startLiteral(values, block.ranges));
  }
  if (literals.size === 0)
    return refusal("The solution does not fit the model's variables. Run the solver again.");

  const edits = analysis.syntax.statements.flatMap((statement) =>
    statement.kind === "var" ? rewrite(statement, literals, analysis) : [],
  );
  // Splitting `var pi, b in [0, pi]` would change what `pi` means, so the outcome is checked rather than trusted.
  const edited = analyze(applyEdits(text, edits), { readFile }).model;
  if (
    edited &&
    same(edited.lower, model.lower) &&
    same(edited.upper, model.upper) &&
    same(edited.start, start)
  )
    return { type: "edits", edits };
  return refusal("Writing the start would change the model. Declare each variable on a line of its own.");
}

export function applyEdits(text: string, edits: readonly OffsetEdit[]): string {
  const ordered = edits.toSorted((a, b) => a.start - b.start);
  const pieces = ordered.map((edit, i) => text.slice(ordered[i - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join("") + text.slice(ordered.at(-1)?.end ?? 0);
}

export function refusal(message: string): Refusal {
  return { type: "refused", message };
}

function same(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((value, i) => value === b[i]);
}

/** The entries in the order of x, or undefined unless there are some and they fit the block. */
function fitted(value: VariableValue, block: VariableBlock, { lower, upper }: Model): Entry[] | undefined {
  let entries = [value];
  for (const { count } of block.ranges) {
    if (!entries.every((entry) => Array.isArray(entry) && entry.length === count)) return undefined;
    entries = entries.flatMap((entry) => entry);
  }
  if (entries.length === 0 || entries.some(Array.isArray)) return undefined;
  const parts = flatten(entries).map(partsOf);
  if (!parts.flat().every(Number.isFinite)) return undefined;
  if (block.isComplex) return parts.map(([re, im = 0]) => ({ re, im }));
  if (parts.some(({ length }) => length > 1)) return undefined;
  return parts.map(([entry], i) => Math.min(Math.max(entry, lower[block.first + i]), upper[block.first + i]));
}

/** One `start` serves a whole declaration, so variables whose values differ each get a declaration of their own. */
function rewrite(statement: Declaration, literals: Map<string, string>, analysis: Analysis): OffsetEdit[] {
  const { declarators } = statement;
  const values = declarators.map(({ name }) => literals.get(name.text));
  const edits = declarators.flatMap((declarator, i) =>
    values[i] === undefined ? [] : dropIdleCounters(declarator, statement, analysis),
  );
  if (values.some((value) => value !== values[0]))
    edits.push(...split(statement, values, analysis.syntax.text));
  return [...edits, ...setStart(statement, values.at(-1))];
}

function setStart({ initial, end }: Declaration, literal: string | undefined): OffsetEdit[] {
  if (literal === undefined) return [];
  if (initial) return [{ start: initial.start, end: initial.end, text: literal }];
  return [{ start: end, end, text: ` start ${literal}` }];
}

/** Gives each variable but the last a copy of the clauses that follow the last. Comments stay where they are. */
function split(statement: Declaration, values: (string | undefined)[], text: string): OffsetEdit[] {
  const { declarators, tokens } = statement;
  const clausesStart = declarators[declarators.length - 1].end;
  const indent = /[ \t]*$/.exec(text.slice(0, statement.start))?.[0] ?? "";
  return declarators.slice(0, -1).flatMap(({ end }, i) => {
    const clauses = applyEdits(text.slice(0, statement.end), setStart(statement, values[i])).slice(
      clausesStart,
    );
    const at = tokens.findIndex((token) => token.start >= end && token.kind === ",");
    const [comma, next] = [tokens[at], tokens[at + 1]];
    if (!next.startsLine) return [{ start: end, end: next.start, text: `${clauses}\n${indent}var ` }];
    return [
      { start: end, end: comma.end, text: clauses },
      { start: next.start, end: next.start, text: "var " },
    ];
  });
}

/** `c[i in 1..n] start 1/i` has no use for `i` once its start is a list. */
function dropIdleCounters(
  { subscripts }: Declarator,
  { initial }: Declaration,
  analysis: Analysis,
): OffsetEdit[] {
  const inStart = ({ start, end }: Span) => initial && start >= initial.start && end <= initial.end;
  return subscripts.flatMap(({ name, start, domain }) => {
    const uses = (name && analysis.definitionOf(name)?.references) ?? [];
    return uses.length > 0 && uses.every(inStart) ? [{ start, end: domain.start, text: "" }] : [];
  });
}
