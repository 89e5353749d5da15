import type { Statement } from "../../../grammar/tree";
import { CONSTANTS, FUNCTIONS, type Definition } from "../analysis";
import { DEFAULT_OPTIONS, OPTION_SPECS, type OptionName } from "../model/options";
import { commentOn } from "./comments";
import { textOf, type Document } from "./document";
import { factAboutName } from "./facts";
import { KEYWORDS, type Keyword } from "./keywords";
import type { Paragraph } from "./markup";
import { excerpt } from "./text";

const CODE_WIDTH = 400;

export const ROLES: Record<Definition["kind"], string> = {
  param: "Parameter",
  variable: "Variable",
  let: "Named expression",
  function: "Function",
  argument: "Argument",
  index: "Continuous index",
  counter: "Integer index",
};

/** The declaration as written, what expansion found, and the user's own comment. */
export function describeDefinition(document: Document, definition: Definition): Paragraph[] {
  const { kind, binder, statement, declaration } = definition;
  if (binder) {
    const values = kind === "index" ? "every point of its interval" : "each whole number of its range";
    const lead = binder.subscripts ? "Array of continuous indices. Each entry" : `${ROLES[kind]}. It`;
    return [{ code: excerpt(textOf(document, binder), CODE_WIDTH) }, { help: `${lead} takes ${values}.` }];
  }
  const code = codeOf(document, statement);
  const fact =
    document.expansion?.facts.get(declaration.start) ?? factAboutName(document.analysis, definition);
  if (kind === "argument")
    return [
      { code },
      { help: `\`${definition.name}\` is an argument of this function. ${fact ?? ""}`.trim() },
    ];
  return [{ code }, { help: `${ROLES[kind]}. ${fact ?? ""}`.trim() }, ...commentOn(document, statement)];
}

export function describeBuiltin(name: string): Paragraph[] {
  const help = (FUNCTIONS.get(name) ?? CONSTANTS.get(name))?.help ?? "";
  const forms = callFormsOf(name).map(({ label }) => label);
  return [{ code: forms.join("\n") || name }, { help }];
}

export function describeKeyword(keyword: Keyword): Paragraph[] {
  const { help, examples } = KEYWORDS[keyword];
  return [{ help }, { code: examples.join("\n") }];
}

export function describeOption(name: OptionName): Paragraph[] {
  const spec = OPTION_SPECS[name];
  const choices = spec.type === "choice" ? Object.entries(spec.choices) : [];
  const usual = DEFAULT_OPTIONS[name];
  return [
    { help: usual === undefined ? spec.help : `${spec.help} Default: \`${usual}\`.` },
    ...choices.map(([value, help]) => ({ help: `\`${value}\`: ${help}` })),
  ];
}

/** One way to call a function. */
export interface CallForm {
  readonly label: string;
  readonly parameters: readonly string[];
  readonly loops: boolean;
}

export function callForm(name: string, parameters: readonly string[]): CallForm {
  return { label: `${name}(${parameters.join(", ")})`, parameters, loops: false };
}

/** `min`, `max`, `diff` and `norm` have two forms, and a constant has none. */
export function callFormsOf(builtin: string): CallForm[] {
  const spec = FUNCTIONS.get(builtin);
  if (!spec) return [];
  const listed = callForm(builtin, spec.variadic ? [...spec.parameters, "..."] : spec.parameters);
  const parts = ["expression", spec.runsOver?.[0] === "interval" ? "for t in [a, b]" : "for i in 1..n"];
  const looped = { label: `${builtin}(${parts.join(" ")})`, parameters: parts, loops: true };
  if (spec.lastIsOptional) return [callForm(builtin, spec.parameters.slice(0, -1)), listed];
  if (!spec.runsOver) return [listed];
  return spec.variadic ? [listed, looped] : [looped];
}

/** The statement on one line, without the comments inside it. */
export function codeOf(document: Document, { tokens }: Statement): string {
  const pieces = tokens.slice(0, CODE_WIDTH + 1).map((token, i) => {
    const gap = i > 0 && tokens[i - 1].end < token.start ? " " : "";
    return gap + textOf(document, token);
  });
  return excerpt(pieces.join(""), CODE_WIDTH);
}
