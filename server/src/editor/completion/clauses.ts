import { CompletionItemKind } from "vscode-languageserver-types";
import type { Span, Statement } from "../../../../grammar/tree";
import { FUNCTIONS } from "../../analysis";
import { clauseOf, framesAt, holds, type Frame } from "../cursor";
import type { Document } from "../document";
import { builtinCalledBy, unknownNamesIn } from "./names";
import type { Offer } from "./offer";
import type { Inside } from "./place";
import { keywordOffer } from "./statements";

interface Domain {
  readonly label: string;
  readonly snippet: string;
  /** What its index is usually called. */
  readonly index: string;
}

const INTERVAL: Domain = { label: "[a, b]", snippet: "[${2:0}, ${3:1}]", index: "t" };
const RANGE: Domain = { label: "1..n", snippet: "${2:1}..${3:n}", index: "i" };

/** The keywords that may follow a complete operand. */
export function clauseOffers(document: Document, inside: Inside, word: Span): Offer[] {
  const { statement, frame } = inside;
  if (awaitsDomain(inside)) return inOffers(inside);
  if (statement.kind === "var" && !frame.opener) return variableOffers(inside);
  if (clauseOf(frame) === "for")
    return holds(frame, "where") ? [] : [keywordOffer("where", "where", "where $0")];
  if (statement.kind === "param" && !frame.opener)
    return statement.declarator?.subscripts.length || holds(frame, "in") ? [] : inOffers(inside);
  const loops = takesLoop(document, inside) && !holds(frame, "for") ? loopOffers(document, inside, word) : [];
  const takesAgainst = statement.kind === "plot" && !frame.opener && !holds(frame, "against");
  return takesAgainst ? [...loops, keywordOffer("against", "against", "against $0")] : loops;
}

/** A line that begins with `for` or `where` goes on with the statement above it. */
export function continuationOffers(document: Document, word: Span): Offer[] {
  const statement = document.analysis.syntax.statements.findLast(({ start }) => start < word.start);
  if (!statement || !mayLoop(statement)) return [];
  const [frame] = framesAt(statement, word);
  return clauseOffers(document, { statement, frames: [frame], frame }, word);
}

/** What may follow `in`. */
export function domainTemplates(inside: Inside): Offer[] {
  if (inside.frame.before.at(-1)?.kind !== "in") return [];
  return domainsIn(inside).map(({ label, snippet }) => ({
    label,
    snippet,
    kind: CompletionItemKind.Snippet,
  }));
}

function mayLoop({ kind }: Statement): boolean {
  return kind === "constraint" || kind === "plot";
}

/** Whether the frame's tokens end, `skipped` from the last, with the `u[1..n]` of a `for`. */
function endsWithArrayOfIndices({ before }: Frame, skipped: number): boolean {
  const kinds = before
    .slice(0, before.length - skipped)
    .slice(-4)
    .map(({ kind }) => kind);
  return /^(for|,) name \[ ]$/.test(kinds.join(" "));
}

/** After the `t` of `for t`, the `u[1..n]` of `for u[1..n]`, or the `i` of `var c[i`. */
function awaitsDomain({ statement, frames, frame }: Inside): boolean {
  if (clauseOf(frame) === "for" && endsWithArrayOfIndices(frame, 0)) return true;
  const [last, beforeLast] = [frame.before.at(-1), frame.before.at(-2)];
  if (last?.kind !== "name" || (beforeLast && beforeLast.kind !== "for" && beforeLast.kind !== ","))
    return false;
  if (clauseOf(frame) === "for") return true;
  const declarators =
    statement.kind === "var"
      ? statement.declarators
      : statement.kind === "param"
        ? [statement.declarator]
        : [];
  return (
    frames.length === 2 && declarators.some((declarator) => declarator?.name.start === frame.owner?.start)
  );
}

/** Bounds are an interval. Subscripts and lists run over whole numbers alone. */
function domainsIn({ statement, frame }: Inside): Domain[] {
  const { opener, owner, before } = frame;
  if (statement.kind === "var" && !opener) return [INTERVAL];
  if (endsWithArrayOfIndices(frame, Number(before.at(-1)?.kind === "in"))) return [INTERVAL];
  if (opener?.kind === "[") return [RANGE];
  const kinds = FUNCTIONS.get(owner?.text ?? "")?.runsOver ?? ["interval", "range"];
  return kinds.map((kind) => (kind === "range" ? RANGE : INTERVAL));
}

function inOffers(inside: Inside): Offer[] {
  return domainsIn(inside).map(({ label, snippet }) => keywordOffer("in", `in ${label}`, `in ${snippet}`));
}

/** A variable that is complex or binary has no bounds. */
function variableOffers(inside: Inside): Offer[] {
  const isOpen = !holds(inside.frame, "in", "<=", ">=", "complex", "binary");
  const kinds = isOpen ? (["integer", "binary", "complex"] as const) : (["integer"] as const);
  const hasKind = holds(inside.frame, "complex", "integer", "binary");
  return [
    ...(isOpen ? inOffers(inside) : []),
    ...(holds(inside.frame, "start") ? [] : [keywordOffer("start", "start", "start ${1:1}")]),
    ...(hasKind ? [] : kinds.map((kind) => keywordOffer(kind, kind, kind))),
  ];
}

function takesLoop(document: Document, { statement, frames, frame }: Inside): boolean {
  if (frame.opener?.kind === "[")
    return !frame.owner && !holds(frame, ",") && frames.at(-2)?.before.at(-2)?.kind !== "in";
  if (frame.opener) return FUNCTIONS.get(builtinCalledBy(document, frame) ?? "")?.runsOver !== undefined;
  return (
    statement.kind === "plot" || (statement.kind === "constraint" && holds(frame, "<=", ">=", "==", "<", ">"))
  );
}

/** The loop's index is named after the name that the expression uses and nothing declares. */
function loopOffers(document: Document, inside: Inside, word: Span): Offer[] {
  const [unknown] = unknownNamesIn(document, inside, word);
  return domainsIn(inside).map(({ label, snippet, index: usual }) => {
    const index = unknown ?? usual;
    return keywordOffer("for", `for ${index} in ${label}`, `for \${1:${index}} in ${snippet}`);
  });
}
