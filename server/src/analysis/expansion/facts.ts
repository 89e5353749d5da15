import type { Statement } from "../../../../grammar/tree";
import { NONLINEAR, isMoving, type Graph } from "../../expression/graph";
import { NO_INDICES, type Axis, type IndexSet } from "../../expression/node";
import { isGlobal, type Definition } from "../names/name-table";
import type { Expansion } from "./expansion";
import { Failure } from "./failure";
import { polarityOfSide } from "./families";
import { signedOperands, type Signed } from "./polarity";
import { realNumbersOf, shapeOf, type Shape } from "./values";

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
  /** Whether an index set depends on the variables, be it that of a `max` or `min` inside. */
  readonly hasMovingSet: boolean;
}

export function paramFacts({ context }: Expansion, definition: Definition): ParamFacts | undefined {
  const value = isGlobal(definition) ? context.values[definition.id] : undefined;
  if (value === undefined || value instanceof Failure) return undefined;
  const values = realNumbersOf(value);
  return values.every((part) => typeof part === "number") ? { ...shapeOf(value), values } : undefined;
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
  const sets = members.map(({ set }) => set);
  const withSuprema = roots.map(([node]) => node).filter((node) => graph.hasSupremum(node));
  const hasMovingSet =
    sets.some((set) => isMoving(graph, set)) ||
    graph
      .reach(withSuprema, (id) => !graph.hasSupremum(id))
      .some((id) => graph.nodes[id].kind === "supremum" && isMoving(graph, graph.nodes[id].set));
  const piecewiseLinear = degree === NONLINEAR && rewritesToLinear(graph, roots);
  return {
    members: members.length,
    degree,
    piecewiseLinear,
    axes: hullOf(sets),
    hasCuts: sets.some(({ cuts }) => cuts.length > 0),
    hasMovingSet,
  };
}

/** An array of indices, whose length may differ from member to member, comes as one axis under its own name. */
function hullOf(sets: readonly IndexSet[]): Axis[] {
  const hull = new Map<string, Axis>();
  for (const { axes } of sets)
    for (const axis of axes) {
      const name = axis.array?.name ?? axis.name;
      const known = hull.get(name);
      if (known && known.low <= axis.low && known.high >= axis.high) continue;
      const { low, high } = known ?? axis;
      hull.set(name, { ...axis, name, low: Math.min(low, axis.low), high: Math.max(high, axis.high) });
    }
  return [...hull.values()];
}

function membersOf(
  { objective, constraints, plots }: Expansion,
  statement: Statement,
): { roots: Signed[]; set: IndexSet }[] | undefined {
  if (objective?.statement === statement) {
    const { node, sense } = objective.value;
    return [{ roots: [[node, sense === "minimize" ? 1 : -1]], set: NO_INDICES }];
  }
  const drawn = plots.get(statement);
  if (drawn) return drawn.map(({ curves, set }) => ({ roots: curves.map(({ node }) => [node, 0]), set }));
  return constraints.get(statement)?.map(({ sides, relations, set }) => ({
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
