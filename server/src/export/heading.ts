import type { Source } from "../analysis/source";
import type { Solved } from "./program";

const MOST_LISTED = 20;
const LONGEST_STATEMENT = 400;

/** What the code is the answer to, and what has been proved of it. One paragraph an item; "" sets them apart. */
export function headingOf({ analysis, model, result, file }: Solved, source: Source): string[] {
  const written = (kind: string) =>
    analysis.syntax.statements
      .filter((statement) => statement.kind === kind)
      .map((statement) => `  ${abridged(source.wordsOf(statement))}`);
  const constraints = written("constraint").map((text) => `  ${text}`);
  const params = analysis.symbols.flatMap((definition) => {
    const facts = definition.kind === "param" ? analysis.valueOf(definition) : undefined;
    return facts?.ranges.length === 0 && !facts.isComplex ? [`${definition.name} = ${facts.values[0]}`] : [];
  });
  const found = result.status === "optimal" ? "a solution of" : "the best point that was found for";
  return [
    `Written by SIP Studio: ${found} ${file ?? "this model"}.`,
    "",
    ...written("objective"),
    ...(constraints.length > 0 ? ["  subject to", ...firstOf(constraints, "    ")] : []),
    ...(params.length > 0 ? [`  with ${firstOf(params).join(", ")}`] : []),
    "",
    ...(result.status === "optimal"
      ? []
      : [`WARNING: the solve ended as "${result.status}". ${result.message}`]),
    `The objective is ${result.objective}.`,
    ...claims(result, model.objective.sense, constraints.length > 0),
  ];
}

function claims(
  { certificate, violation }: Solved["result"],
  sense: string,
  hasConstraints: boolean,
): string[] {
  const { verdict, bound, objectiveBound, reason, optimality } = certificate;
  const proved: string[] = [];
  if (typeof objectiveBound === "number")
    proved.push(
      `Over the whole of its range, the objective is at ${sense === "minimize" ? "most" : "least"} ${objectiveBound}.`,
    );
  if (verdict === "proved" && hasConstraints)
    proved.push(
      `Each constraint holds at every point of its range${bound && bound > 0 ? `, to within ${bound}` : ""}.`,
    );
  if (typeof optimality?.bound === "number")
    proved.push(`No point that meets the constraints has a better objective than ${optimality.bound}.`);
  const coverage =
    "The proof is for the constants below in exact arithmetic. It covers neither the rounding errors of this code nor points outside the ranges above.";
  const doubt = `Feasibility is NOT proved. The largest violation that was found is ${violation}. ${reason ?? ""}`;
  return [
    ...(verdict === "proved" ? [] : [doubt]),
    ...(proved.length > 0 ? ["Proved:", ...proved.map((claim) => `  ${claim}`), coverage] : []),
  ];
}

export function abridged(text: string): string {
  return text.length > LONGEST_STATEMENT ? `${[...text].slice(0, LONGEST_STATEMENT).join("")} ...` : text;
}

function firstOf(items: readonly string[], margin = ""): string[] {
  const rest = items.length - MOST_LISTED;
  return [...items.slice(0, MOST_LISTED), ...(rest > 0 ? [`${margin}and ${rest} more`] : [])];
}
