import { parse, type Syntax } from "../../../grammar/index";
import type { Name, Span, Statement } from "../../../grammar/tree";
import type { Diagnostic, Model, Place } from "../model/model";
import { DataFiles, type ReadFile } from "./data/data-files";
import type { VariableFacts } from "./expansion/bounds";
import { Expansion } from "./expansion/expansion";
import {
  paramFacts,
  shapeFacts,
  statementFacts,
  type ParamFacts,
  type StatementFacts,
} from "./expansion/facts";
import type { ParamValue } from "./expansion/overrides";
import type { Shape } from "./expansion/values";
import { checkNames } from "./names/index";
import type { Definition } from "./names/name-table";
import { Problems, type Problem } from "./problems";
import { Source } from "./source";

export type { Fix } from "../../../grammar/problem";
export { decode } from "./decode";
export { LIMITS, TYPING_STEPS } from "./limits";
export { CODES, type Code } from "./problems";
export { ALIASES, CONSTANTS, FUNCTIONS, type FunctionFacts } from "./vocabulary";
export type { Definition, ParamFacts, ParamValue, Problem, ReadFile, Shape, StatementFacts, VariableFacts };

export interface AnalysisOptions {
  /** Values that replace those of params. */
  readonly set?: Readonly<Record<string, ParamValue>>;
  /** Without it, `csv` is an error. */
  readonly readFile?: ReadFile;
  /** Stops expansion, without an error, after this much work. Names and shapes are checked regardless. */
  readonly maxSteps?: number;
  /** Polled during a long expansion, which it can stop in the same way. */
  readonly shouldStop?: () => boolean;
}

export interface DataFile {
  readonly path: string;
  /** Asking reads the file, if expansion has not. None where it cannot be read. */
  readonly columns: readonly string[];
}

export interface Analysis {
  /** Present when there is no error and expansion is complete. */
  readonly model?: Model;
  /** In the order of the text. */
  readonly diagnostics: Diagnostic[];
  /** The diagnostics again, with offsets and fixes. */
  readonly problems: readonly Problem[];
  /** False where `maxSteps` or `shouldStop` cut expansion short. */
  readonly complete: boolean;
  readonly syntax: Syntax;
  /** Global and local, in the order of their declarations. */
  readonly symbols: readonly Definition[];
  /** Every name that declares or uses something, resolved or not. Labels and options are not among them. */
  readonly names: readonly Name[];
  /** Those that `csv` calls name, even half-typed ones. */
  readonly files: readonly DataFile[];
  /** Whether whole arrays may meet in arithmetic, so that `.*` need not mean `*`. */
  readonly computesWithArrays: boolean;
  definitionOf(name: Name): Definition | undefined;
  /** The plain name of the built-in that a name means: `log` for `ln`. */
  builtinOf(name: Name): string | undefined;
  visibleAt(offset: number): Definition[];
  /** Of a param, or of a `let` that is constant. */
  valueOf(definition: Definition): ParamFacts | undefined;
  /** That of a `let`, or the first few that a function or an argument has had in the calls made. */
  shapesOf(definition: Definition): readonly Shape[];
  variableOf(definition: Definition): VariableFacts | undefined;
  /** Of the objective, a constraint or a plot. */
  factsOf(statement: Statement): StatementFacts | undefined;
  placeOf(span: Span): Place;
}

/** From text to model. Any text gives an analysis; what is wrong with it is in the diagnostics. */
export function analyze(
  text: string,
  { set, readFile, maxSteps, shouldStop }: AnalysisOptions = {},
): Analysis {
  const syntax = parse(text);
  const source = new Source(text, syntax.statements);
  const found = new Problems();
  for (const problem of syntax.problems) found.add(problem);
  const findings = checkNames(syntax.statements, source, found);
  const files = new DataFiles(readFile);
  const expansion = new Expansion(findings, { files, set, maxSteps, shouldStop });
  expansion.run(syntax.statements);

  const { table, paths } = findings;
  const problems = found.inOrder();
  return {
    model: expansion.model,
    diagnostics: problems.map(({ severity, code, message, ...span }) => ({
      ...source.placeOf(span),
      severity,
      code,
      message,
    })),
    problems,
    complete: expansion.complete,
    syntax,
    symbols: table.definitions,
    names: table.names,
    files: [...paths].map((path) => ({
      path,
      get columns() {
        return files.columnNames(path);
      },
    })),
    computesWithArrays: findings.computesWithArrays,
    definitionOf: (name) => table.definitionOf(name),
    builtinOf(name) {
      const meaning = table.meaningOf(name);
      return typeof meaning === "string" ? meaning : undefined;
    },
    visibleAt: (offset) => table.visibleAt(offset),
    valueOf: (definition) => paramFacts(expansion, definition),
    shapesOf: (definition) => shapeFacts(expansion, definition),
    variableOf: (definition) => expansion.variables.facts.get(definition.id),
    factsOf: (statement) => statementFacts(expansion, statement),
    placeOf: (span) => source.placeOf(span),
  };
}
