import { forPdflatex } from "../pdflatex";
import type { Formula } from "../report";
import { escapeTex } from "./letters";

/** The model as a displayed equation. */
export function modelToLatex(formulas: readonly Formula[]): string {
  const lines = formulas.map(({ lead, tex, range, label }) => {
    const after = [range, label && `\\text{(${escapeTex(label)})}`].filter(Boolean).join(" \\quad ");
    return `  &${lead && ` \\text{${lead}} \\quad`} && {${tex}}${after && ` \\qquad ${after}`}`.replaceAll(
      "\\allowbreak",
      "",
    );
  });
  const tex = [
    "% Needs \\usepackage{amsmath, amssymb}.",
    "\\begin{alignat*}{2}",
    lines.join(" \\\\\n"),
    "\\end{alignat*}",
    "",
  ];
  return forPdflatex(tex.join("\n"));
}
