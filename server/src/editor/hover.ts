import type { Hover, Position } from "vscode-languageserver-types";
import type { Name, Span, Statement, StatementOf, Token } from "../../../grammar/tree";
import { isOptionName } from "../model/options";
import { commentOn } from "./comments";
import { nameAt, statementAt, tokenAt, touches } from "./cursor";
import { describeReading } from "./data-hover";
import { codeOf, describeBuiltin, describeDefinition, describeKeyword, describeOption } from "./descriptions";
import { rangeOf, type Document } from "./document";
import { factAboutStatement } from "./facts";
import { isKeyword } from "./keywords";
import { render, type Paragraph } from "./markup";
import { excerpt } from "./text";

const COLUMNS_WIDTH = 400;

export function hoverAt(
  document: Document,
  position: Position,
  client: { markdown: boolean },
): Hover | undefined {
  const offset = document.source.offsetAt(position);
  const name = nameAt(document, offset);
  const token = tokenAt(document, offset);
  const statement = statementAt(document, offset);
  const hover = (span: Span, paragraphs: Paragraph[]) =>
    paragraphs.length > 0
      ? { contents: render(paragraphs, client.markdown), range: rangeOf(document, span) }
      : undefined;
  const reading = () => (statement ? describeReading(document, statement, offset) : []);

  if (name) return hover(name, describeName(document, name, reading));
  if (!token || !statement || token.kind === "comment") return undefined;
  return hover(token, [...reading(), ...describeToken(document, statement, token)]);
}

function describeName(document: Document, name: Name, reading: () => Paragraph[]): Paragraph[] {
  const definition = document.analysis.definitionOf(name);
  if (definition) {
    const data = definition.kind === "param" ? describeReading(document, definition.statement) : [];
    return [...describeDefinition(document, definition), ...data];
  }
  const builtin = document.analysis.builtinOf(name);
  return builtin ? [...describeBuiltin(builtin), ...(builtin === "csv" ? reading() : [])] : [];
}

function describeToken(document: Document, statement: Statement, token: Token): Paragraph[] {
  const { kind } = token;
  const teaches = isKeyword(kind) ? describeKeyword(kind) : [];
  if (kind === "string") return describeFile(document, token);
  if (statement.kind === "options") return [...teaches, ...describeSetting(statement, token)];
  if (statement.kind !== "constraint" && statement.kind !== "objective") return teaches;
  const summary = describeStatement(document, statement);
  return summary.length > 0 ? summary : teaches;
}

function describeStatement(document: Document, statement: Statement): Paragraph[] {
  const fact =
    document.expansion?.facts.get(statement.start) ?? factAboutStatement(document.analysis, statement);
  if (!fact) return [];
  const role = statement.kind === "objective" ? "Objective" : "Constraint";
  return [
    { code: codeOf(document, statement) },
    { help: `${role}. ${fact}` },
    ...commentOn(document, statement),
  ];
}

function describeSetting({ settings }: StatementOf<"options">, token: Token): Paragraph[] {
  const name = settings.find((setting) => touches(setting, token.start))?.name.text.toLowerCase();
  return name && isOptionName(name) ? describeOption(name) : [];
}

function describeFile({ analysis }: Document, token: Token): Paragraph[] {
  const columns = analysis.files.find(({ path }) => path === token.text.slice(1, -1))?.columns ?? [];
  return columns.length > 0 ? [{ text: excerpt(`Columns: ${columns.join(", ")}`, COLUMNS_WIDTH) }] : [];
}
