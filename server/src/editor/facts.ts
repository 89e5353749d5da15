import type { Statement } from "../../../grammar/tree";
import type { Analysis, Definition, ParamFacts, Shape, StatementFacts, VariableFacts } from "../analysis";

/** Sentences on what expansion found, with code in backticks, by the offset of a declared name or of a statement. */
export type Facts = ReadonlyMap<number, string>;

const SHOWN_ENTRIES = 8;
const SHOWN_DIGITS = 10;

export function factsOf(analysis: Analysis): Facts {
  const facts = new Map<number, string>();
  for (const definition of analysis.symbols) {
    const fact = factAboutName(analysis, definition);
    if (fact) facts.set(definition.declaration.start, fact);
  }
  for (const statement of analysis.syntax.statements) {
    const fact = factAboutStatement(analysis, statement);
    if (fact) facts.set(statement.start, fact);
  }
  return facts;
}

export function factAboutName(analysis: Analysis, definition: Definition): string | undefined {
  const variable = analysis.variableOf(definition);
  if (variable) return describeVariable(variable);
  const constant = analysis.valueOf(definition);
  if (constant) return describeConstant(constant);
  const shapes = analysis.shapesOf(definition).map((shape) => describeShape(shape));
  if (shapes.length === 0) return undefined;
  if (definition.kind === "let") return `${shapes[0]}.`;
  const verb = definition.kind === "function" ? "gives" : "is given";
  return `As it is called, it ${verb} ${shapes.map((shape) => shape.replace(/^A/, "a")).join(", or ")}.`;
}

export function factAboutStatement(analysis: Analysis, statement: Statement): string | undefined {
  const facts = analysis.factsOf(statement);
  if (!facts || statement.kind === "plot") return undefined;
  if (facts.members === 0) return "Its loop is empty, so it constrains nothing.";
  const sentences = [facts.hasMovingSet ? "Its index set moves with the variables." : describeDegree(facts)];
  if (facts.members > 1) sentences.push(`A family of ${facts.members} constraints.`);
  if (facts.axes.length > 0 && !facts.hasMovingSet) sentences.push(describeSet(facts));
  return sentences.join(" ");
}

function describeConstant(constant: ParamFacts): string {
  const lead =
    constant.ranges.length > 0 ? describeShape(constant) : constant.isComplex ? "Complex value" : "Value";
  return `${lead}: \`${formatArray(constant, constant.values)}\``;
}

function describeVariable(variable: VariableFacts): string {
  const { isComplex, lower, upper, start } = variable;
  const shape = describeShape(variable, variable.isInteger);
  if (start.length === 0) return `${shape}.`;
  const width = isComplex ? 2 : 1;
  const isUniform = (values: readonly number[]) => values.every((value, i) => value === values[i % width]);
  const format = (values: readonly number[]) =>
    formatArray(isUniform(values) ? { isComplex, ranges: [] } : variable, values);
  let bounds = `from \`${format(lower)}\` to \`${format(upper)}\``;
  if (isUniform(lower) && isUniform(upper)) {
    const free = lower[0] === -Infinity && upper[0] === Infinity;
    bounds = free ? "none" : `\`[${format(lower)}, ${format(upper)}]\``;
  }
  return `${shape}. Bounds: ${bounds}. Start: \`${format(start)}\`.`;
}

function describeShape({ ranges, isComplex }: Shape, isWhole = false): string {
  const kind = isComplex ? "complex " : isWhole ? "whole " : "";
  if (ranges.length === 0) return `A single ${kind}number`;
  const size = ranges.map(({ count }) => count).join(" × ");
  return `${size} ${kind}${size === "1" ? "entry" : "entries"} (\`${formatRanges(ranges)}\`)`;
}

function formatRanges(ranges: Shape["ranges"]): string {
  return ranges.map(({ from, count }) => `${from}..${from + count - 1}`).join(", ");
}

function describeDegree({ degree, piecewiseLinear }: StatementFacts): string {
  if (degree === 0) return "It does not depend on the variables.";
  if (piecewiseLinear) return "Linear in the variables once `abs`, `max` and `min` are rewritten.";
  return `${degree === 1 ? "Linear" : degree === 2 ? "Quadratic" : "Nonlinear"} in the variables.`;
}

function describeSet({ axes, hasCuts, members }: StatementFacts): string {
  const box = axes.map(
    ({ name, low, high, array }) =>
      `${array ? `${name}[${formatRanges(array.ranges)}]` : name} in [${formatNumber(low)}, ${formatNumber(high)}]`,
  );
  const lead = members > 1 ? "Together they span" : "Holds for every";
  return `${lead} \`${box.join(", ")}\`${hasCuts ? ", as far as its `where` allows" : ""}.`;
}

/** Nested like a literal, and cut off after the first few entries. */
function formatArray({ ranges, isComplex }: Shape, values: readonly number[]): string {
  if (values.length === 0) return "[]";
  let shown = 0;
  const entry = (at: number) =>
    isComplex ? formatComplex(values[2 * at], values[2 * at + 1]) : formatNumber(values[at]);
  const formatFrom = (depth: number): string => {
    if (depth === ranges.length) return entry(shown++);
    const items: string[] = [];
    while (items.length < ranges[depth].count && shown < SHOWN_ENTRIES) items.push(formatFrom(depth + 1));
    if (items.length < ranges[depth].count) items.push("…");
    return `[${items.join(", ")}]`;
  };
  return formatFrom(0);
}

function formatComplex(re: number, im: number): string {
  return `${formatNumber(re)} ${im < 0 ? "-" : "+"} ${formatNumber(Math.abs(im))}i`;
}

function formatNumber(value: number): string {
  const rounded = Number.isSafeInteger(value) ? value : Number(value.toPrecision(SHOWN_DIGITS));
  return String(rounded).replace("Infinity", "inf");
}
