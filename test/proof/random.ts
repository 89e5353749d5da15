import type { BuiltinName } from "../../server/src/expression/builtins";
import type { Graph } from "../../server/src/expression/graph";
import type { Axis, NodeId } from "../../server/src/expression/node";

export const BUILTIN_NAMES =
  "sin cos tan asin acos atan sinh cosh tanh exp log log2 log10 sqrt abs erf sinc".split(
    " ",
  ) as BuiltinName[];

/** Seeded random numbers, boxes and expressions. */
export class Random {
  constructor(private state: number) {}

  /** In [0, 1), by a Weyl sequence and an integer hash. */
  next() {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number) {
    return Math.min(low + (high - low) * (this.next() + this.next() / 2 ** 32), high);
  }

  pick<Item>(items: readonly Item[]) {
    return items[Math.floor(this.next() * items.length)];
  }

  /** Sides from 1e-9 to 6 long, often with an end at a special number. */
  axes(count: number, leastPower = -9): Axis[] {
    return Array.from({ length: count }, (_, id) => {
      const low = this.next() < 0.3 ? this.pick([0, -1, 1]) : this.between(-3, 3);
      return { id, name: `t${id}`, low, high: low + 6 * 10 ** (leastPower * this.next() ** 3) * this.next() };
    });
  }

  /** A point of the box, often on its boundary. */
  point(axes: readonly Axis[]) {
    return axes.map(({ low, high }) =>
      this.next() < 0.15 ? this.pick([low, high]) : this.between(low, high),
    );
  }

  /** An expression with every kind of node, in `count` indices and the variable 0. */
  expression(graph: Graph, count: number, depth: number): NodeId {
    const operand = () => this.expression(graph, count, depth - 1);
    const index = () => graph.index(Math.floor(this.next() * count));
    if (depth === 0)
      return this.pick([
        index,
        index,
        index,
        () => graph.variable(0),
        () => graph.constant(this.between(-2, 2)),
      ])();
    const arithmetic = () => graph.binary(this.pick(["+", "-", "*"] as const), operand(), operand());
    const call = () => graph.call(this.pick(BUILTIN_NAMES), operand());
    const table = () => ({
      xs: [-40, -1, 0.1, 0.3, 2, 40],
      ys: [0, 0, 0, 0, 0, 0].map(() => this.between(-2, 2)),
    });
    return this.pick([
      arithmetic,
      arithmetic,
      arithmetic,
      call,
      call,
      call,
      () => graph.binary(this.pick(["/", "^", "min", "max"] as const), operand(), operand()),
      () =>
        graph.binary("^", operand(), graph.constant(this.pick([2, 2, 3, 7, -1, -2, 0.5, 0.2, 1.5, -0.5]))),
      () => graph.select(this.pick(["<", "<=", "=="] as const), operand(), operand(), operand()),
      () => graph.interp(table(), operand()),
    ])();
  }
}
