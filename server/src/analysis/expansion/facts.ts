import type { Statement } from "../../../../grammar/tree";
import { NONLINEAR, type Graph } from "../../expression/graph";
import { NO_INDICES, type Axis, type IndexSet } from "../../expression/node";
import { isGlobal, type Definition } from "../names/name-table";
import type { Expansion } from "./expansion";
import { Failure } from "./failure";
import { polarityOfSide } from "./families";
import { signedOperands, type Signed } from "./polarity";
import { entriesOf, imaginaryPartOf, realPartOf, shapeOf, type Shape } from "./values";

export interface ParamFacts extends Shape {
  /** The last subscript runs fastest. Where they are complex, each entry gives its real and its imaginary part. */
  readonly values: readonly number[];
}

export interface StatementFacts {
  readonly members: number;
  /** In the variables: 0, 1, 2 or NONLINEAR. */
  readonly degree: number;
  /** Not linear as written, but linear once `abs`, `max` and `min` are rewritten as constraints. */
  readonly piecewiseLinear: boolean;
  /** The smallest box around the index sets of all members. */
  readonly axes: readonly Axis[];
  readonly hasCuts: boolean;
}

export function paramFacts({ context }: Expansion, definition: Definition): ParamFacts | undefined {
  const value = isGlobal(definition) ? context.values[definition.id] : undefined;
  if (value === undefined || value instanceof Failure) return undefined;
  const shape = shapeOf(value);
  const entries = entriesOf(value);
  const values = shape.isComplex
    ? entries.flatMap((entry) => [realPartOf(entry), imaginaryPartOf(entry)])
    : entries;
  return values.every((part) => typeof part === "number") ? { ...shape, values } : undefined;
}

/** That of a `let`, or those that a function or an argument has had in the calls made. */
export function shapeFacts({ context }: Expansion, { kind, id }: Definition): readonly Shape[] {
  const value = kind === "let" ? context.values[id] : undefined;
  return value === undefined || value instanceof Failure
    ? (context.functions.shapes.get(id) ?? [])
    : [shapeOf(value)];
}

export function statementFacts(expansion: Expansion, statement: Statement): StatementFacts | undefined {
  const members = membersOf(expansion, statement);
  if (!members) return undefined;
  const { graph } = expansion.context.arithmetic;
  const roots = members.flatMap((member) => member.roots);
  const degree = roots.reduce((highest, [node]) => Math.max(highest, graph.degree(node)), 0);
  const axes = (members[0]?.set.axes ?? []).map((axis, i) => ({
    ...axis,
    low: members.reduce((low, { set }) => Math.min(low, set.axes[i].low), Infinity),
    high: members.reduce((high, { set }) => Math.max(high, set.axes[i].high), -Infinity),
  }));
  const piecewiseLinear = degree === NONLINEAR && rewritesToLinear(graph, roots);
  return {
    members: members.length,
    degree,
    piecewiseLinear,
    axes,
    hasCuts: members.some(({ set }) => set.cuts.length > 0),
  };
}

function membersOf(
  { objective, families }: Expansion,
  statement: Statement,
): { roots: Signed[]; set: IndexSet }[] | undefined {
  if (objective?.statement === statement) {
    const { node, sense } = objective.value;
    return [{ roots: [[node, sense === "minimize" ? 1 : -1]], set: NO_INDICES }];
  }
  const plots = families.plots.get(statement);
  if (plots) return plots.map(({ curves, set }) => ({ roots: curves.map(({ node }) => [node, 0]), set }));
  return families.constraints.get(statement)?.map(({ sides, relations, set }) => ({
    roots: sides.map(({ node }, i) => [node, polarityOfSide(relations[0], i, sides.length)]),
    set,
  }));
}

function rewritesToLinear(graph: Graph, roots: readonly Signed[]): boolean {
  const seen = new Set<number>();
  const pending = [...roots];
  for (let signed = pending.pop(); signed; signed = pending.pop()) {
    const [id, polarity] = signed;
    if (graph.degree(id) <= 1 || seen.has(id * polarity)) continue;
    seen.add(id * polarity);
    const node = graph.nodes[id];
    const operator = node.kind === "binary" ? node.operator : node.kind === "call" ? node.name : node.kind;
    if (polarity === 0 || operator === (polarity > 0 ? "min" : "max")) return false;
    if (node.kind === "call" && operator === "abs" && polarity > 0 && graph.degree(node.argument) <= 1)
      continue;
    const operands = signedOperands(graph, signed);
    if (operands.some(([operand, inherited]) => inherited === 0 && graph.degree(operand) > 0)) return false;
    pending.push(...operands);
  }
  return true;
}
