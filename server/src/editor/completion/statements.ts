import { CompletionItemKind } from "vscode-languageserver-types";
import MODEL_SNIPPETS from "../../../../grammar/snippets.json";
import type { Span, Statement } from "../../../../grammar/tree";
import { describeKeyword } from "../descriptions";
import type { Document } from "../document";
import type { Keyword } from "../keywords";
import type { Offer } from "./offer";

/** A keyword with the text that follows it. The first template of a keyword is labelled by the keyword alone. */
type Template = readonly [keyword: Keyword, label: string, snippet: string];

const DECLARATIONS: readonly Template[] = [
  ["var", "var", "var ${1:x}"],
  ["var", "var x in [a, b]", "var ${1:x} in [${2:0}, ${3:inf}]"],
  ["var", "var c[1..n]", "var ${1:c}[${2:1}..${3:n}]"],
  ["param", "param", "param ${1:n} = ${2:1}"],
  ["param", "param a = 1 in [0, 2]", "param ${1:a} = ${2:1} in [${3:0}, ${4:2}]"],
  ["param", "param y = csv(…)", 'param ${1:y} = csv("$2", "$3")'],
  ["let", "let", "let ${1:f}(${2:t}) = $0"],
];

const OBJECTIVES: readonly Template[] = [
  ["minimize", "minimize", "minimize $0"],
  ["minimize", "minimize max(abs(…) for …)", "minimize max(abs($0) for ${1:t} in [${2:0}, ${3:1}])"],
  ["maximize", "maximize", "maximize $0"],
];

const SUBJECT_TO: Template = ["subject to", "subject to", "subject to\n  $0"];

const EXTRAS: readonly Template[] = [
  ["plot", "plot", "plot $0 for ${1:t} in [${2:0}, ${3:1}]"],
  ["plot", "plot y against x", "plot $4 against $5 for ${1:t} in [${2:0}, ${3:1}]"],
  ["show", "show", "show $0"],
  ["options", "options", "options $0"],
];

export const CONSTRAINT: Offer = {
  label: "constraint for t in [a, b]",
  kind: CompletionItemKind.Snippet,
  help: describeKeyword("for"),
  snippet: "${1:label}: $5 <= $6 for ${2:t} in [${3:0}, ${4:1}]",
};

const WHOLE_MODELS = Object.entries(MODEL_SNIPPETS).map(([label, { description, body }]): Offer => ({
  label,
  kind: CompletionItemKind.Snippet,
  detail: "A whole model",
  help: [{ help: description }],
  snippet: body.join("\n"),
}));

/** What may begin here: a model has one objective and one `subject to`, and an empty one may start from a template. */
export function statementOffers(document: Document, word: Span): Offer[] {
  const others = document.analysis.syntax.statements.filter(
    ({ start }) => start < word.start || start >= word.end,
  );
  const lacks = (kind: Statement["kind"]) => !others.some((statement) => statement.kind === kind);
  const statements = [
    ...DECLARATIONS,
    ...(lacks("objective") ? OBJECTIVES : []),
    ...(lacks("subject to") ? [SUBJECT_TO] : []),
    ...EXTRAS,
  ].map((template) => keywordOffer(...template));
  return others.length === 0 ? [...statements, ...WHOLE_MODELS] : statements;
}

export function constraintMayBegin(document: Document, word: Span): boolean {
  return document.analysis.syntax.statements.some(
    ({ kind, end }) => kind === "subject to" && end <= word.start,
  );
}

export function keywordOffer(keyword: Keyword, label: string, snippet: string): Offer {
  const kind = label === keyword ? CompletionItemKind.Keyword : CompletionItemKind.Snippet;
  return { label, kind, help: describeKeyword(keyword), snippet, keyword };
}
