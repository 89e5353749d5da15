import type { Language } from "../model/exploration";
import type { Diagnostic } from "../model/model";
import { CodeFile } from "./file";
import { headingOf } from "./heading";
import { C } from "./languages/c";
import type { Dialect } from "./languages/dialect";
import { MATLAB } from "./languages/matlab";
import { PYTHON } from "./languages/python";
import { Program, type Solved } from "./program";
import { Unwritable, type Routine } from "./terms";

export interface Code {
  readonly code: string;
  /** A warning for each function that is left out. */
  readonly omissions: Diagnostic[];
}

const DIALECTS: Record<Language, Dialect> = { c: C, python: PYTHON, matlab: MATLAB };

/** Each variable as a constant, and each `let` with arguments as a function. */
export function writeCode(solved: Solved, language: Language): Code {
  const { analysis } = solved;
  const program = new Program(solved);
  const routines: Routine[] = [];
  const omissions: Diagnostic[] = [];
  for (const definition of analysis.symbols.filter(({ kind }) => kind === "function")) {
    try {
      routines.push(program.publicRoutine(definition));
    } catch (thrown) {
      if (!(thrown instanceof Unwritable)) throw thrown;
      const message = `The function \`${definition.name}\` is left out, because ${thrown.message}.`;
      omissions.push({
        ...analysis.placeOf(definition.declaration),
        severity: "warning",
        code: "not-exported",
        message,
      });
    }
  }
  const heading = [
    ...headingOf(solved, program.source),
    ...omissions.flatMap(({ message }) => ["", message]),
  ];
  return { code: new CodeFile(DIALECTS[language], program.variables, routines).text(heading), omissions };
}
