import { BUILTINS, numberOfBuiltin, type BuiltinName } from "./builtins";
import { applyOperator, interpolate, operandsOf, passes } from "./node";
import type { IndexSet, Integral, Node, NodeId, Operator, Table, Test } from "./node";

import { NodeTable } from "./node-table";

/** The degree given to whatever is no polynomial of degree at most 2 in the variables. */
export const NONLINEAR = 3;

const HAS_INDEX = 1;
const HAS_SUPREMUM = 2;
const OPERATOR_CODES: Record<Operator, number> = { "+": 0, "-": 1, "*": 2, "/": 3, "^": 4, min: 5, max: 6 };

// Picking the visited ids out of a range beats sorting them, unless the range is this many times as long.
const SPARSE = 32;

// Nodes made or visited: some tens of milliseconds with what their callers do, and more than all of a small model.
const WORK_PER_CHECKPOINT = 200_000;

/** Two ids and an operator's code fit in one double. */
const MOST_NODES = 2 ** 25;

function keyOf(operator: Operator, left: NodeId, right: NodeId): number {
  return (left * MOST_NODES + right) * 8 + OPERATOR_CODES[operator];
}

/**
 * All the expressions of one model. Equal subexpressions are one node and constants are folded, so a builder
 * may return an existing node of any kind.
 */
export class Graph {
  readonly nodes: Node[] = [];
  /** Those of its `interp`s, by number. */
  readonly tables: Table[] = [];
  /** What the nodes made by `rule` stand for. */
  readonly integrals = new Map<NodeId, Integral>();
  /** Whether a constant rests on an integral whose error could not be bounded. */
  hasUnprovedConstant = false;
  /** The extreme magnitudes among its constants, 0 and infinity aside. */
  largestConstant = 0;
  smallestConstant = Infinity;
  private readonly degrees: number[] = [];
  private readonly contents: number[] = [];
  private readonly constants = new NodeTable();
  private readonly binaries = new NodeTable();
  private readonly calls = new NodeTable();
  private readonly others = new Map<string, NodeId>();
  private readonly tableNumbers = new Map<Table, number>();
  private readonly variables: NodeId[] = [];
  private readonly indices: NodeId[] = [];
  private readonly visits: number[] = [];
  private lastVisit = 0;
  private work = 0;
  private checkpoint?: () => void;

  /** Runs a task, and calls the checkpoint whenever that has done much work on the graph. It may throw. */
  watched<T>(checkpoint: () => void, task: () => T): T {
    const outer = this.checkpoint;
    [this.checkpoint, this.work] = [checkpoint, 0];
    try {
      return task();
    } finally {
      this.checkpoint = outer;
    }
  }

  /** For a long loop over nodes that does not call `reach`. */
  spend(work: number): void {
    if ((this.work += work) < WORK_PER_CHECKPOINT) return;
    this.work = 0;
    this.checkpoint?.();
  }

  constant(value: number): NodeId {
    let id = this.constants.get(value);
    if (id !== undefined) return id;
    this.constants.add(value, (id = this.push({ kind: "constant", value }, 0, 0)));
    const size = Math.abs(value);
    if (size > this.largestConstant && size < Infinity) this.largestConstant = size;
    if (size < this.smallestConstant && size > 0) this.smallestConstant = size;
    return id;
  }

  variable(id: number): NodeId {
    return (this.variables[id] ??= this.push({ kind: "variable", id }, 1, 0));
  }

  index(id: number): NodeId {
    return (this.indices[id] ??= this.push({ kind: "index", id }, 0, HAS_INDEX));
  }

  binary(operator: Operator, left: NodeId, right: NodeId): NodeId {
    const simpler = this.simplify(operator, left, right);
    if (simpler !== undefined) return simpler;
    const key = keyOf(operator, left, right);
    let id = this.binaries.get(key);
    if (id === undefined) {
      const contents = this.contents[left] | this.contents[right];
      id = this.push(
        { kind: "binary", operator, left, right },
        this.degreeAfter(operator, left, right),
        contents,
      );
      this.binaries.add(key, id);
    }
    return id;
  }

  negate(operand: NodeId): NodeId {
    return this.binary("*", this.constant(-1), operand);
  }

  call(name: BuiltinName, argument: NodeId): NodeId {
    const value = this.valueOf(argument);
    if (value !== undefined) return this.constant(BUILTINS[name].value(value));
    return this.shareFunctionOf(argument, numberOfBuiltin(name), { kind: "call", name, argument });
  }

  interp(table: Table, argument: NodeId): NodeId {
    const value = this.valueOf(argument);
    if (value !== undefined) return this.constant(interpolate(table, value));
    return this.shareFunctionOf(argument, -1 - this.numberOf(table), { kind: "interp", table, argument });
  }

  numberOf(table: Table): number {
    let number = this.tableNumbers.get(table);
    if (number === undefined) this.tableNumbers.set(table, (number = this.tables.push(table) - 1));
    return number;
  }

  /** `yes` where `gap` passes the test against 0, else `no`. Only the chosen branch needs to be defined. */
  select(test: Test, gap: NodeId, yes: NodeId, no: NodeId): NodeId {
    const value = this.valueOf(gap);
    if (value !== undefined) return Number.isNaN(value) ? gap : passes(test, value) ? yes : no;
    const degree = this.degrees[gap] > 0 ? NONLINEAR : Math.max(this.degrees[yes], this.degrees[no]);
    const contents = this.contents[gap] | this.contents[yes] | this.contents[no];
    return this.share(
      `${test} ${gap} ${yes} ${no}`,
      { kind: "select", test, gap, yes, no },
      degree,
      contents,
    );
  }

  /** The axes of `set` must have ids that no other set in the graph uses. An infimum is −supremum(−body). */
  supremum(set: IndexSet, body: NodeId): NodeId {
    return this.push({ kind: "supremum", set, body }, NONLINEAR, this.contents[body] | HAS_SUPREMUM);
  }

  /** A node of its own with the value of `sum`, which approximates the integral. Rebuilt, it keeps its record. */
  rule(integral: Integral, sum = integral.sum): NodeId {
    const node = { kind: "binary", operator: "+", left: sum, right: this.constant(0) } as const;
    const key = `rule ${integral.integrand} ${integral.index} ${integral.low} ${integral.high} ${integral.sum} ${sum}`;
    const id = this.share(key, node, this.degrees[sum], this.contents[sum]);
    if (!this.integrals.has(id)) this.integrals.set(id, integral);
    return id;
  }

  /** A number of which a proof knows only that it is within `radius` of 0. */
  uncertainty(radius: number): NodeId {
    return this.push({ kind: "call", name: "uncertainty", argument: this.constant(radius) }, 0, 0);
  }

  /** The number that a constant node holds. */
  valueOf(id: NodeId): number | undefined {
    const node = this.nodes[id];
    return node.kind === "constant" ? node.value : undefined;
  }

  /** The degree in the variables: 0, 1, 2 or NONLINEAR. */
  degree(id: NodeId): number {
    return this.degrees[id];
  }

  /** Whether an index occurs below the node, even one that a supremum binds. */
  hasIndex(id: NodeId): boolean {
    return (this.contents[id] & HAS_INDEX) !== 0;
  }

  hasSupremum(id: NodeId): boolean {
    return (this.contents[id] & HAS_SUPREMUM) !== 0;
  }

  /**
   * The roots and all that they are computed from, operands first. It does not look below a node for which `stops`
   * holds; `stops` must not call `reach` itself.
   */
  reach(roots: readonly NodeId[], stops?: (id: NodeId) => boolean): NodeId[] {
    const found: NodeId[] = [];
    const highest = this.visit(roots.slice(), found, stops);
    this.spend(found.length);
    return highest > SPARSE * found.length ? found.sort((a, b) => a - b) : this.pickVisited(found, highest);
  }

  /**
   * Returns the highest id found. Each loop has a method to itself: after one long walk, V8 would otherwise enter the code that
   * it compiled for that walk on every short one, and throw it away again at the first branch that the long one never took.
   */
  private visit(pending: NodeId[], found: NodeId[], stops?: (id: NodeId) => boolean): NodeId {
    const { visits } = this;
    const visit = ++this.lastVisit;
    let highest = 0;
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (visits[id] === visit) continue;
      visits[id] = visit;
      found.push(id);
      if (id > highest) highest = id;
      if (stops?.(id)) continue;
      const node = this.nodes[id];
      if (node.kind === "binary") pending.push(node.left, node.right);
      else for (const operand of operandsOf(node)) pending.push(operand);
    }
    return highest;
  }

  private pickVisited(found: NodeId[], highest: NodeId): NodeId[] {
    const { visits, lastVisit } = this;
    for (let id = 0, k = 0; id <= highest; id++) if (visits[id] === lastVisit) found[k++] = id;
    return found;
  }

  /** `root` with some of its nodes replaced. */
  substitute(root: NodeId, replacements: ReadonlyMap<NodeId, NodeId>): NodeId {
    const whole = replacements.get(root);
    if (whole !== undefined) return whole;
    const rebuilt = new Map<NodeId, NodeId>();
    const renamed = (id: NodeId) => rebuilt.get(id) ?? id;
    const isChanged = (id: NodeId) => rebuilt.has(id);
    let lowest = root;
    replacements.forEach((replacement, id) => {
      rebuilt.set(id, replacement);
      lowest = Math.min(lowest, id);
    });
    // Operands have smaller ids than their users, so nothing below the lowest can change.
    for (const id of this.reach([root], (id) => id < lowest || isChanged(id))) {
      if (id < lowest || isChanged(id)) continue;
      const operands = operandsOf(this.nodes[id]);
      if (operands.some(isChanged)) rebuilt.set(id, this.rebuild(id, operands.map(renamed)));
    }
    return renamed(root);
  }

  /**
   * Builds the roots anew from the bottom up, and gives what each node has become. `replace` sees a node with its new
   * operands, and may put another in its place.
   */
  rewrite(
    roots: readonly NodeId[],
    replace: (id: NodeId, operands: NodeId[]) => NodeId | undefined,
  ): (id: NodeId) => NodeId {
    const rebuilt = new Map<NodeId, NodeId>();
    const renamed = (id: NodeId) => rebuilt.get(id) ?? id;
    for (const id of this.reach(roots)) {
      const operands = operandsOf(this.nodes[id]).map(renamed);
      rebuilt.set(id, replace(id, operands) ?? this.rebuild(id, operands));
    }
    return renamed;
  }

  /** The same operation as a node's, on other operands. */
  rebuild(id: NodeId, [a, b, c]: NodeId[]): NodeId {
    const node = this.nodes[id];
    switch (node.kind) {
      case "binary": {
        const integral = this.integrals.get(id);
        return integral ? this.rule(integral, a) : this.binary(node.operator, a, b);
      }
      case "call":
        return a === node.argument ? id : this.call(node.name, a);
      case "interp":
        return this.interp(node.table, a);
      case "select":
        return this.select(node.test, a, b, c);
      case "supremum":
        return this.supremum(node.set, a);
      default:
        return id;
    }
  }

  private simplify(operator: Operator, left: NodeId, right: NodeId): NodeId | undefined {
    const a = this.valueOf(left);
    const b = this.valueOf(right);
    if (a !== undefined && b !== undefined) return this.constant(applyOperator(operator, a, b));
    switch (operator) {
      case "+":
        return a === 0 ? right : b === 0 ? left : undefined;
      case "-":
        return b === 0 ? left : left === right && this.isName(left) ? this.constant(0) : undefined;
      case "*":
        // 0 times anything but a plain name stays, because the other factor may be undefined somewhere.
        if (a === 0 && this.isName(right)) return left;
        if (b === 0 && this.isName(left)) return right;
        return a === 1 ? right : b === 1 ? left : undefined;
      case "/":
        return b === 1 ? left : undefined;
      case "^":
        return b === 1 ? left : b === 0 ? this.constant(1) : undefined;
      default:
        return left === right ? left : undefined;
    }
  }

  private isName(id: NodeId): boolean {
    const { kind } = this.nodes[id];
    return kind === "variable" || kind === "index";
  }

  private degreeAfter(operator: Operator, left: NodeId, right: NodeId): number {
    const a = this.degrees[left];
    const b = this.degrees[right];
    if (a + b === 0) return 0;
    if (operator === "+" || operator === "-") return Math.max(a, b);
    if (operator === "*") return Math.min(a + b, NONLINEAR);
    if (operator === "/" && b === 0) return a;
    return operator === "^" && a === 1 && this.valueOf(right) === 2 ? 2 : NONLINEAR;
  }

  /** Built-ins have the numbers from 0 up, and tables those below. */
  private shareFunctionOf(argument: NodeId, number: number, node: Node): NodeId {
    const key = number * MOST_NODES + argument;
    let id = this.calls.get(key);
    if (id !== undefined) return id;
    this.calls.add(
      key,
      (id = this.push(node, this.degrees[argument] > 0 ? NONLINEAR : 0, this.contents[argument])),
    );
    return id;
  }

  private share(key: string, node: Node, degree: number, contents: number): NodeId {
    let id = this.others.get(key);
    if (id === undefined) this.others.set(key, (id = this.push(node, degree, contents)));
    return id;
  }

  private push(node: Node, degree: number, contents: number): NodeId {
    this.spend(1);
    this.degrees.push(degree);
    this.contents.push(contents);
    this.visits.push(0);
    return this.nodes.push(node) - 1;
  }
}

/** Whether the set depends on the variables. */
export function isMoving(graph: Graph, { cuts }: IndexSet): boolean {
  return cuts.some((cut) => graph.degree(cut) > 0);
}
