import type { SemanticTokens } from "vscode-languageserver-types";
import type { Name, Span, Statement, Token } from "../../../grammar/tree";
import { CONSTANTS, type Analysis, type Definition } from "../analysis";
import { labelsOf } from "./cursor";
import type { Document } from "./document";
import { isKeyword } from "./keywords";

const NAME_TYPES = ["variable", "typeParameter", "parameter", "function", "label", "property"] as const;
const TYPES = [...NAME_TYPES, "keyword", "comment", "number", "string"] as const;
const MODIFIERS = ["declaration", "readonly", "defaultLibrary"] as const;

/** Standard types only, so that every theme has colours for them. */
export const TOKEN_LEGEND = { tokenTypes: [...TYPES], tokenModifiers: [...MODIFIERS] };

type Colour = readonly [(typeof TYPES)[number], ...(typeof MODIFIERS)[number][]];
type Coloured = readonly [Span, Colour | undefined];

const COLOURS: Record<Definition["kind"], Colour> = {
  variable: ["variable"],
  param: ["variable", "readonly"],
  index: ["typeParameter"],
  counter: ["typeParameter"],
  argument: ["parameter"],
  let: ["function"],
  function: ["function"],
};

/** A client with no grammar of its own also gets keywords, comments, numbers and strings. */
export function semanticTokensOf(document: Document, client: { hasGrammar: boolean }): SemanticTokens {
  const { analysis } = document;
  const { statements, tokens } = analysis.syntax;
  const coloured: Coloured[] = [
    ...analysis.names.map((name): Coloured => [name, colourOfName(analysis, name)]),
    ...statements.flatMap(labelsAndOptionsOf),
    ...(client.hasGrammar ? [] : tokens.map((token): Coloured => [token, colourOfToken(token)])),
  ];
  return { data: encode(document, coloured) };
}

function colourOfName(analysis: Analysis, name: Name): Colour | undefined {
  const definition = analysis.definitionOf(name);
  if (definition) {
    const colour = COLOURS[definition.kind];
    return name === definition.declaration ? [...colour, "declaration"] : colour;
  }
  const builtin = analysis.builtinOf(name);
  if (builtin === undefined) return undefined;
  return [...COLOURS[CONSTANTS.has(builtin) ? "param" : "function"], "defaultLibrary"];
}

function labelsAndOptionsOf(statement: Statement): Coloured[] {
  if (statement.kind === "options") return statement.settings.map(({ name }) => [name, ["property"]]);
  return labelsOf(statement).map((label) => [label, ["label"]]);
}

function colourOfToken({ kind }: Token): Colour | undefined {
  if (kind === "comment" || kind === "number" || kind === "string") return [kind];
  return isKeyword(kind) ? ["keyword"] : undefined;
}

/** Five numbers a token, each position relative to the one before, as the protocol has it. */
function encode({ source }: Document, coloured: Coloured[]): number[] {
  const data: number[] = [];
  let last = { line: 0, character: 0 };
  for (const [{ start, end }, colour] of coloured.sort(([a], [b]) => a.start - b.start)) {
    if (!colour) continue;
    const [type, ...modifiers] = colour;
    const at = source.positionAt(start);
    const column = at.line === last.line ? at.character - last.character : at.character;
    const bits = modifiers.reduce((sum, modifier) => sum | (1 << MODIFIERS.indexOf(modifier)), 0);
    data.push(at.line - last.line, column, end - start, TYPES.indexOf(type), bits);
    last = at;
  }
  return data;
}
