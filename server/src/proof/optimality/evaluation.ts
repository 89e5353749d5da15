import { IntegralTangent } from "../../calculus";
import { BUILTINS } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import { operandsOf, type Axis, type Node, type NodeId } from "../../expression/node";
import { NodeTable } from "../../expression/node-table";
import { ENCLOSURES } from "../arithmetic/builtins";
import { powerRange, tableDomain, tableRange } from "../arithmetic/function-ranges";
import { ENTIRE, NOT_NEGATIVE, absolute, hull, magnitude, type Interval } from "../arithmetic/interval";
import { decide } from "../arithmetic/operator-ranges";
import { Balls } from "./balls";

/** A point of an index set, one coordinate per axis. A coordinate that no double can hold is enclosed. */
export type IndexPoint = readonly Interval[];

/** A node, with its operands as places among the steps. */
export interface Step {
  readonly id: NodeId;
  readonly node: Node;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  /** Whether its value changes with the variables. */
  readonly varies: boolean;
  /** The entry of x that it reads, or −1. */
  readonly column: number;
  /** Set where the node only approximates an integral. It then has no operands but the steps of its variables. */
  readonly integral:
    { readonly tangent: IntegralTangent; readonly inputs: number[]; slopes: Interval[] } | undefined;
}

export interface Scope {
  readonly graph: Graph;
  readonly axes: readonly Axis[];
  /** The entry of x that stands for a supremum, if one does. Any other is replaced by its body. */
  readonly columnOf?: (id: NodeId) => number | undefined;
  /** Whether an argument that may lie outside its function's domain makes the value unknown, or is moved to the edge. */
  readonly isStrict?: boolean;
}

const SPARES = 3;

/** Encloses some expressions at one x and one index point. Step k writes register k. */
export class Evaluation {
  readonly steps: Step[] = [];
  readonly roots: readonly number[];
  readonly balls: Balls;
  /** The first of a few registers that any operation may overwrite. Those for derivatives follow them. */
  readonly spare: number;
  readonly firstAdjoint: number;

  constructor(
    private readonly scope: Scope,
    roots: readonly NodeId[],
  ) {
    const { graph, columnOf } = scope;
    const standIn = (id: NodeId) => (graph.nodes[id].kind === "supremum" ? columnOf?.(id) : undefined);
    const places = new NodeTable();
    const placeOf = (id: NodeId | undefined) => (id === undefined ? -1 : (places.get(id) ?? -1));
    const isLeaf = (id: NodeId) => standIn(id) !== undefined || graph.integrals.has(id);
    const tangents = graph.integrals.size > 0 ? tangentsOf(graph, graph.reach(roots, isLeaf)) : undefined;
    const inputs = [...(tangents?.values() ?? [])].flatMap(({ variables }) => variables);
    for (const id of graph.reach([...roots, ...inputs], isLeaf)) {
      const node = graph.nodes[id];
      const operands = graph.integrals.has(id) ? [] : operandsOf(node);
      const tangent = tangents?.get(id);
      places.add(id, this.steps.length);
      this.steps.push({
        id,
        node,
        a: placeOf(operands[0]),
        b: placeOf(operands[1]),
        c: placeOf(operands[2]),
        varies: graph.degree(id) > 0,
        column: node.kind === "variable" ? node.id : (standIn(id) ?? -1),
        integral: tangent && { tangent, inputs: tangent.variables.map(placeOf), slopes: [] },
      });
    }
    this.roots = roots.map(placeOf);
    this.spare = this.steps.length;
    this.firstAdjoint = this.spare + SPARES;
    this.balls = new Balls(this.firstAdjoint + this.steps.length);
  }

  run(x: ArrayLike<number>, at: IndexPoint): void {
    const { steps, balls } = this;
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      const { node, a } = step;
      if (step.column >= 0) balls.set(k, x[step.column]);
      else if (step.integral) {
        const [value, ...slopes] = step.integral.tangent.at(x, (id) => this.sideOf(id, at));
        step.integral.slopes = slopes;
        balls.enclose(k, value);
      } else if (a < 0 && node.kind === "binary") balls.set(k, NaN);
      else if (node.kind === "binary") this.combine(k, step, node.operator);
      else if (node.kind === "constant") balls.set(k, node.value);
      else if (node.kind === "index") balls.enclose(k, this.sideOf(step.id, at));
      else if (node.kind === "supremum") balls.copy(k, a);
      else if (!balls.isKnown(a)) balls.set(k, NaN);
      else this.apply(k, step);
    }
  }

  /** The branch that a `select` takes, where that is certain. */
  branchOf({ node, a, b, c }: Step): number | undefined {
    const passes = node.kind === "select" ? decide(node.test, this.balls.range(a)) : undefined;
    return passes === undefined ? undefined : passes ? b : c;
  }

  /** The operand that a `max` or `min` takes, and by how much the other may in truth beat it. */
  pieceOf({ node, a, b }: Step): { piece: number; doubt: number } {
    const { balls, spare } = this;
    balls.add(spare, a, b, -1);
    const { low, high } = balls.range(spare);
    const isFirst = balls.head(spare) > 0 === (node.kind === "binary" && node.operator === "max");
    return { piece: isFirst ? a : b, doubt: low >= 0 || high <= 0 ? 0 : magnitude({ low, high }) };
  }

  /** The exponent of a power, where it is exactly a whole number. */
  wholeExponentOf({ b }: Step): number | undefined {
    const exponent = this.balls.head(b);
    const isWhole = Number.isInteger(exponent) && this.balls.spread(b) === 0 && !this.steps[b].varies;
    return isWhole ? exponent : undefined;
  }

  private sideOf(index: NodeId, at: IndexPoint): Interval {
    const node = this.scope.graph.nodes[index];
    return at[this.scope.axes.findIndex(({ id }) => node.kind === "index" && id === node.id)] ?? ENTIRE;
  }

  private combine(k: number, step: Step, operator: string): void {
    const { balls, spare } = this;
    const { a, b } = step;
    if (operator === "*") return balls.multiply(k, a, b);
    if (operator === "+" || operator === "-") return balls.add(k, a, b, operator === "+" ? 1 : -1);
    if (!balls.isKnown(a) || !balls.isKnown(b)) return balls.set(k, NaN);
    if (operator === "/") {
      balls.invert(k, b, spare);
      return balls.multiply(k, a, k);
    }
    if (operator === "^") {
      const exponent = this.wholeExponentOf(step);
      if (exponent !== undefined) return balls.raise(k, a, exponent, spare);
      return this.ofRange(k, a, NOT_NEGATIVE, (base) => powerRange(base, balls.range(b)));
    }
    const { piece, doubt } = this.pieceOf(step);
    balls.copy(k, piece);
    balls.widen(k, doubt);
  }

  private apply(k: number, step: Step): void {
    const { balls } = this;
    const { node, a, b, c } = step;
    if (node.kind === "interp")
      return this.ofRange(k, a, tableDomain(node.table), (range) => tableRange(node.table, range));
    if (node.kind === "call" && node.name === "abs") {
      const range = balls.range(a);
      const isSigned = range.low > 0 || range.high < 0;
      return isSigned ? balls.copy(k, a, Math.sign(range.low)) : balls.enclose(k, absolute(range));
    }
    if (node.kind === "call")
      return this.ofRange(k, a, BUILTINS[node.name].domain ?? ENTIRE, ENCLOSURES[node.name].range);
    const branch = this.branchOf(step);
    if (branch !== undefined) balls.copy(k, branch);
    else if (step.varies) balls.set(k, NaN);
    else balls.enclose(k, hull(balls.range(b), balls.range(c)));
  }

  private ofRange(k: number, a: number, domain: Interval, rangeOf: (a: Interval) => Interval): void {
    const range = this.balls.range(a);
    if (this.scope.isStrict && (range.low < domain.low || range.high > domain.high)) this.balls.set(k, NaN);
    else this.balls.enclose(k, rangeOf(range));
  }
}

/** A rule that has been rewritten no longer says what it integrates, and gets none. */
function tangentsOf(graph: Graph, ids: readonly NodeId[]): Map<NodeId, IntegralTangent> {
  const tangents = new Map<NodeId, IntegralTangent>();
  for (const id of ids) {
    const integral = graph.integrals.get(id);
    if (integral && integral.sum === operandsOf(graph.nodes[id])[0])
      tangents.set(id, new IntegralTangent(graph, integral));
  }
  return tangents;
}
