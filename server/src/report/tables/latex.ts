import { forPdflatex } from "../pdflatex";
import { escapeTex, numberTex } from "../typeset/letters";
import { cellText, type Cell, type Column, type Table } from "./table";

/** With more columns than this, a table is wider than a page and is scaled to fit. */
const WIDE = 9;

/** The table as a float, with the digits that the page shows. */
export function toLatex({ caption, columns, rows }: Table, file: string): string {
  const line = (cells: string[]) => `    ${guardStart(cells.join(" & "))} \\\\`;
  const isWide = columns.length > WIDE;
  const tex = [
    `% Needs \\usepackage{booktabs${isWide ? ", graphicx" : ""}}.`,
    "\\begin{table}",
    "  \\centering\\small",
    `  \\caption{${escapeTex(caption)} (\\texttt{${escapeTex(file)}})}`,
    ...(isWide ? ["  \\resizebox{\\linewidth}{!}{%"] : []),
    `  \\begin{tabular}{${columns.map(({ format }) => (format === "text" ? "l" : "r")).join("")}}`,
    "    \\toprule",
    line(columns.map(({ tex, title }) => (tex ? `$${tex}$` : escapeTex(title)))),
    "    \\midrule",
    ...rows.slice().map((row) => line(row.map((cell, i) => cellTex(cell, columns[i])))),
    "    \\bottomrule",
    `  \\end{tabular}${isWide ? "}" : ""}`,
    "\\end{table}",
    "",
  ];
  return forPdflatex(tex.join("\n"));
}

function cellTex(cell: Cell, column: Column): string {
  const text = cellText(cell, column);
  return typeof cell === "number" && column.format !== "seconds" ? `$${numberTex(text)}$` : escapeTex(text);
}

/** The `\\` that ends a row would take a `[` or `*` at the start of the next as its own argument. */
function guardStart(row: string): string {
  return /^\s*[[*]/.test(row) ? `{}${row}` : row;
}
