// Derivatives of any order as nodes, by the recurrences of Taylor arithmetic (Griewank and Walther, Evaluating
// Derivatives, chapter 13). The graph grows with the square of the order, where repeated differentiation would double it.

import { BUILTINS } from "../expression/builtins";
import { CalculusFault } from "../expression/fault";
import type { Graph } from "../expression/graph";
import { operandsOf, slopeOf, type Integral, type Node, type NodeId, type Table } from "../expression/node";
import { cannotDepend, dependentsOf, functionOf } from "./dependence";
import { Folding } from "./folding";
import { limitAt } from "./limit";
import { asPiecewise } from "./pieces";
import { provisionalRule } from "./quadrature/rule";

export const MAX_DERIVATIVE_ORDER = 20;
const MOST_NEW_NODES = 1_000_000;

/** With respect to an index or a variable. At a kink it is the derivative from the right. */
export function differentiate(graph: Graph, root: NodeId, by: NodeId, order = 1): NodeId {
  return new Derivatives(new Folding(graph), by).of(root, order);
}

/** The limit of `root` as the index nears a point where quotients in it are 0/0. Undefined if it has none, or no such. */
export function limitOf(graph: Graph, root: NodeId, index: NodeId, point: number): NodeId | undefined {
  const g = new Folding(graph);
  const derivatives = new Derivatives(g, index);
  const hasValue = (id: NodeId) =>
    graph.reach([id]).every((part) => {
      const node = graph.nodes[part];
      const dividesByZero = node.kind === "binary" && node.operator === "/" && node.right === g.zero;
      return !dividesByZero && Number.isFinite(graph.valueOf(part) ?? 0);
    });
  if (hasValue(functionOf(g, root, index)(point))) return undefined;
  try {
    const limit = limitAt(g, root, index, point, 0, (id, order) => derivatives.of(id, order));
    return hasValue(limit) ? limit : undefined;
  } catch (error) {
    if (error instanceof CalculusFault) return undefined;
    throw error;
  }
}

export class Derivatives {
  /** Per node that depends on `by`: itself, and its derivatives so far. */
  private readonly known = new Map<NodeId, NodeId[]>();
  private readonly constants = new Set<NodeId>();
  private readonly mostNodes: number;

  constructor(
    private readonly g: Folding,
    private readonly by: NodeId,
    /** With `any`, a kink gets one of its pieces whatever the direction, so that the slopes make up a subgradient,
     * and a rule keeps its points. */
    private readonly side: "right" | "any" = "right",
  ) {
    this.mostNodes = g.graph.nodes.length + MOST_NEW_NODES;
  }

  of(root: NodeId, order: number): NodeId {
    const { graph, zero } = this.g;
    if (order === 0) return root;
    const isDone = (id: NodeId) => this.isConstant(id) || (this.known.get(id)?.length ?? 1) > order;
    if (!isDone(root)) {
      for (const id of graph.reach([root], (id) => isDone(id) || graph.integrals.has(id)))
        while (!isDone(id)) this.extend(id);
    }
    return this.known.get(root)?.[order] ?? zero;
  }

  private isConstant(id: NodeId): boolean {
    return cannotDepend(this.g.graph, id, this.by) || this.constants.has(id);
  }

  private extend(id: NodeId): void {
    const { graph } = this.g;
    if (graph.nodes.length > this.mostNodes) {
      const message = `This derivative takes more than ${MOST_NEW_NODES.toLocaleString("en")} operations.`;
      throw new CalculusFault("too-large", message);
    }
    const integral = graph.integrals.get(id);
    const isConstant = integral
      ? !this.known.has(id) && !dependentsOf(graph, id, this.by).has(id)
      : id !== this.by && operandsOf(graph.nodes[id]).every((operand) => this.isConstant(operand));
    if (isConstant) return void this.constants.add(id);
    const list = this.known.get(id) ?? [id];
    this.known.set(id, list);
    const k = list.length;
    list[k] = integral ? this.underIntegral(integral, k) : this.next(id, graph.nodes[id], k);
  }

  private next(id: NodeId, node: Node, k: number): NodeId {
    const { g } = this;
    switch (node.kind) {
      case "binary":
        return this.ofOperation(id, node, k);
      case "call": {
        const { name, argument } = node;
        if (name === "abs") return this.atKink(argument, g.scale(-1, argument), argument, k);
        return this.chain(BUILTINS[name].derivative(g, argument, id), argument, k);
      }
      case "interp":
        return this.chain(tableSlope(g, node.table, node.argument), node.argument, k);
      case "select":
        return this.ofSelect(node, k);
      case "supremum":
        throw new CalculusFault(
          "bad-derivative",
          "A derivative cannot hold a `max` or `min` over an interval.",
        );
      default:
        return k === 1 ? g.one : g.zero;
    }
  }

  private ofOperation(id: NodeId, { operator, left, right }: Node & { kind: "binary" }, k: number): NodeId {
    const { g } = this;
    switch (operator) {
      case "+":
        return g.plus(this.of(left, k), this.of(right, k));
      case "-":
        return g.minus(this.of(left, k), this.of(right, k));
      case "*":
        return this.leibniz(k, (j) => [this.of(left, k - j), this.of(right, j)]);
      case "/": {
        const rest = this.leibniz(k, (j) => [j === 0 ? g.zero : this.of(id, k - j), this.of(right, j)]);
        return g.over(g.minus(this.of(left, k), rest), right);
      }
      case "^":
        return this.isConstant(right)
          ? this.chain(g.times(right, g.graph.binary("^", left, g.shift(right, -1))), left, k)
          : this.chain(id, g.times(right, g.call("log", left)), k);
      case "min":
        return this.atKink(g.minus(left, right), left, right, k);
      case "max":
        return this.atKink(g.minus(left, right), right, left, k);
    }
  }

  /** The k-th derivative of a function of `inner` that has this slope. */
  private chain(slope: NodeId, inner: NodeId, k: number): NodeId {
    const { zero } = this.g;
    return this.leibniz(k - 1, (j) => {
      const rate = this.of(inner, k - j);
      return [rate === zero ? zero : this.of(slope, j), rate];
    });
  }

  /** The sum over j of binomial(n, j) times a product. */
  private leibniz(n: number, factorsOf: (j: number) => [NodeId, NodeId]): NodeId {
    const { g } = this;
    let sum = g.zero;
    for (let j = 0, binomial = 1; j <= n; binomial = (binomial * (n - j)) / ++j) {
      const [first, second] = factorsOf(j);
      if (first !== g.zero && second !== g.zero) sum = g.plus(sum, g.times(g.scale(binomial, first), second));
    }
    return sum;
  }

  /** Just right of a point, the gap has the sign of its first derivative that does not vanish there. */
  private atKink(gap: NodeId, below: NodeId, above: NodeId, k: number): NodeId {
    const [ifBelow, ifAbove] = [this.of(below, k), this.of(above, k)];
    let result = ifAbove;
    for (let j = this.side === "right" ? k : 0; j >= 0; j--)
      result = this.g.bySign(this.of(gap, j), ifBelow, result, ifAbove);
    return result;
  }

  /** An `if` that tests for equality mostly fills a hole, and there the other branch has the derivative as a limit. */
  private ofSelect({ test, gap, yes, no }: Node & { kind: "select" }, k: number): NodeId {
    const { g, by } = this;
    const [ifYes, ifNo, rate] = [this.of(yes, k), this.of(no, k), this.of(gap, 1)];
    if (test !== "==" || rate === g.zero) return g.select(test, gap, ifYes, ifNo);
    const slope = g.graph.valueOf(rate);
    const offset = g.graph.valueOf(g.graph.substitute(gap, new Map([[by, g.zero]])));
    if (slope === undefined || offset === undefined)
      return g.select(test, gap, g.select(test, rate, ifYes, ifNo), ifNo);
    const limit = limitAt(g, no, by, 0 - offset / slope, k, (root, order) => this.of(root, order));
    return g.select(test, gap, limit, ifNo);
  }

  private underIntegral(integral: Integral, k: number): NodeId {
    const { g, by } = this;
    if (this.side === "any")
      return g.graph.rule({
        ...integral,
        integrand: this.of(integral.integrand, k),
        sum: this.of(integral.sum, k),
      });
    const before = this.of(integral.integrand, k - 1);
    const jumpMoves = [...dependentsOf(g.graph, before, integral.index)].some((id) => {
      const { mayJump, argument = id } = asPiecewise(g, id) ?? {};
      return mayJump && [by, integral.index].every((leaf) => dependentsOf(g.graph, argument, leaf).size > 0);
    });
    if (!jumpMoves)
      return provisionalRule(g, {
        ...integral,
        integrand: this.of(integral.integrand, k),
        unsplit: undefined,
      });
    const message =
      "This derivative moves a jump inside an integral. Split the integral there, so that the jump is at an end.";
    throw new CalculusFault("bad-derivative", message);
  }
}

const slopeTables = new WeakMap<Table, readonly [rowOf: Table, slopeAt: Table]>();

/** One look-up finds the segment's number, and another its slope. */
function tableSlope(g: Folding, table: Table, argument: NodeId): NodeId {
  const { xs } = table;
  const rows = xs.map((_, row) => row);
  const [rowOf, slopeAt] = slopeTables.get(table) ?? [
    { xs, ys: rows },
    { xs: rows, ys: xs.map((x) => slopeOf(table, x)) },
  ];
  slopeTables.set(table, [rowOf, slopeAt]);
  return g.graph.interp(slopeAt, g.call("floor", g.graph.interp(rowOf, argument)));
}
