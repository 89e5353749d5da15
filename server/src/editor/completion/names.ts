import { CompletionItemKind } from "vscode-languageserver-types";
import type { Binder, Span, Token } from "../../../../grammar/tree";
import { CONSTANTS, FUNCTIONS, type Definition } from "../../analysis";
import { clauseOf, nameCalledBy, touches, type Frame } from "../cursor";
import {
  callForm,
  callFormsOf,
  describeBuiltin,
  describeDefinition,
  ROLES,
  type CallForm,
} from "../descriptions";
import { isUnknown, type Document } from "../document";
import type { Offer } from "./offer";
import type { Inside } from "./place";

const KINDS: Record<Definition["kind"], CompletionItemKind> = {
  param: CompletionItemKind.Constant,
  variable: CompletionItemKind.Variable,
  let: CompletionItemKind.Value,
  function: CompletionItemKind.Function,
  argument: CompletionItemKind.Variable,
  index: CompletionItemKind.TypeParameter,
  counter: CompletionItemKind.TypeParameter,
};

/** Only so many names, the nearest, come with their description: a long model has thousands. */
const DESCRIBED_NAMES = 100;

/** The names in scope, the latest first, and then the built-ins that they do not hide. */
export function nameOffers(document: Document, word: Span, inside?: Inside): Offer[] {
  const visible = document.analysis.visibleAt(word.end).toSorted((a, b) => b.scope.start - a.scope.start);
  const hidden = new Set(visible.map(({ name }) => name));
  const constantsOnly = inside !== undefined && needsConstant(document, inside);
  const offers = [
    ...visible
      .filter(({ kind }) => !constantsOnly || kind !== "variable")
      .filter(({ binder }) => !binder || !isInDomain(binder, word))
      .map((definition, rank) => definitionOffer(document, definition, rank < DESCRIBED_NAMES)),
    ...[...CONSTANTS.keys(), ...FUNCTIONS.keys()].filter((name) => !hidden.has(name)).map(builtinOffer),
  ];
  const bracketFollows = /^[([]/.test(document.analysis.syntax.text.charAt(word.end));
  return bracketFollows ? offers.map((offer) => ({ ...offer, snippet: undefined })) : offers;
}

/** After `for`: the names that the expression uses and nothing declares. */
export function newIndexOffers(document: Document, inside: Inside, word: Span): Offer[] {
  const kind = CompletionItemKind.TypeParameter;
  return unknownNamesIn(document, inside, word).map((label) => ({
    label,
    kind,
    detail: "Used here, and not yet declared",
  }));
}

export function unknownNamesIn(document: Document, { statement, frame }: Inside, word: Span): string[] {
  const from = (frame.opener ?? statement).start;
  const unknown = document.analysis.names
    .filter((name) => from <= name.start && name.end < word.start)
    .filter((name) => isUnknown(document, name))
    .sort((a, b) => a.start - b.start);
  return [...new Set(unknown.map(({ text }) => text))];
}

export function builtinCalledBy(document: Document, frame: Frame): string | undefined {
  const name = nameCalledBy(document, frame);
  return name && document.analysis.builtinOf(name);
}

/** Declarations, subscripts and ranges cannot depend on a variable, though they may on its length. Intervals and their `where` may. */
function needsConstant(document: Document, { statement, frames, frame }: Inside): boolean {
  if (builtinCalledBy(document, frame) === "length") return false;
  if (statement.kind === "param" || statement.kind === "var") return true;
  return frames.some((open) => isInIntegerLoop(open) || (open.owner && open.opener?.kind === "["));
}

function isInIntegerLoop(frame: Frame): boolean {
  const { before } = frame;
  const opensInterval = (token: Token, i: number) => token.kind === "in" && before[i + 1]?.kind === "[";
  if (clauseOf(frame) === "where") return !before.some(opensInterval);
  const last = before.findLastIndex(({ kind }) => kind === "in");
  return clauseOf(frame) === "for" && !(last >= 0 && opensInterval(before[last], last));
}

/** An index cannot bound itself. Where its domain has yet to be typed, the cursor stands just beyond it. */
function isInDomain(binder: Binder, word: Span): boolean {
  return touches(binder, word.end) || (binder.domain.low.kind === "missing" && binder.end <= word.start);
}

function definitionOffer(document: Document, definition: Definition, described: boolean): Offer {
  const { name, kind, parameters } = definition;
  const form =
    parameters &&
    callForm(
      name,
      parameters.map(({ text }) => text),
    );
  return {
    label: name,
    kind: KINDS[kind],
    detail: form?.label ?? ROLES[kind],
    help: described ? describeDefinition(document, definition) : undefined,
    snippet: form && callSnippet(name, form),
  };
}

function builtinOffer(name: string): Offer {
  const form = callFormsOf(name).at(0);
  return {
    label: name,
    kind: form ? CompletionItemKind.Function : CompletionItemKind.Constant,
    detail: form?.label,
    help: describeBuiltin(name),
    snippet: form && callSnippet(name, form),
  };
}

/** The loop of a sum is filled in first, so that its index is in scope when the term is typed. */
function callSnippet(name: string, { loops, parameters }: CallForm): string {
  if (loops && FUNCTIONS.get(name)?.runsOver?.[0] === "interval")
    return `${name}($4 for \${1:t} in [\${2:0}, \${3:1}])`;
  if (loops) return `${name}($4 for \${1:i} in \${2:1}..\${3:n})`;
  return parameters.length === 0 ? `${name}()` : `${name}($1)`;
}
