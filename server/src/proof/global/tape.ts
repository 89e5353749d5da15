import type { Graph } from "../../expression/graph";
import type { Axis, Node, NodeId, Table, Test } from "../../expression/node";
import { isInteger } from "../arithmetic/function-ranges";
import { ONE, divide, exactly, type Interval } from "../arithmetic/interval";
import { builtinCurve, powerCurve, type Curve } from "./curves";
import { Formula } from "./formula";

export const enum Operation {
  /** Holds no variable, so that an index point gives it its value. */
  Given,
  Variable,
  Add,
  Subtract,
  /** a times b, which is given. */
  Scale,
  Multiply,
  Square,
  Abs,
  Max,
  Min,
  Curve,
  /** a to the power b, which varies. Where a is positive, c is the same as exp(b·log a). */
  Power,
  Table,
  /** b where a passes the test, else c. */
  Select,
}

/** Its operands are places on the tape. That of a variable is its place in x, and that of a given step its number. */
export class Step {
  curve?: Curve = undefined;
  table?: Table = undefined;
  test?: Test = undefined;

  constructor(
    readonly operation: Operation,
    readonly a: number,
    readonly b = -1,
    readonly c = -1,
  ) {}
}

/** What a tape needs to know of one index point. */
export interface Givens {
  readonly ranges: readonly Interval[];
  /** By the place of a step: the powers whose exponent depends on the point. */
  readonly curves: readonly (Curve | undefined)[];
}

const RECIPROCAL = powerCurve(exactly(-1));

/** One expression as a function of the variables, operands first and the result last. */
export class Tape {
  readonly steps: Step[] = [];
  readonly variables: number[] = [];
  private readonly places = new Map<NodeId, number>();
  private readonly givenNodes: NodeId[] = [];
  /** The numbers of the given steps that hold the reciprocal of their node. */
  private readonly divisors: number[] = [];
  private readonly formula: Formula;

  constructor(
    private readonly graph: Graph,
    root: NodeId,
    axes: readonly Axis[],
  ) {
    for (const id of graph.reach([root], (id) => graph.degree(id) === 0))
      if (graph.degree(id) > 0) this.places.set(id, this.compile(graph.nodes[id]));
    this.placeOf(root);
    const indices = axes.map(({ id }) => id);
    this.formula = new Formula(graph, this.givenNodes, indices);
  }

  givensAt(point: readonly Interval[]): Givens {
    const { steps } = this;
    const ranges = this.formula.at(point);
    for (const k of this.divisors) ranges[k] = divide(ONE, ranges[k]);
    const curves: (Curve | undefined)[] = [];
    steps.forEach(({ operation, b }, k) => {
      if (operation !== Operation.Power || steps[b].operation !== Operation.Given) return;
      const exponent = ranges[steps[b].a];
      if (isInteger(exponent) || Math.ceil(exponent.low) > exponent.high) curves[k] = powerCurve(exponent);
    });
    return { ranges, curves };
  }

  private placeOf(id: NodeId): number {
    let place = this.places.get(id);
    if (place === undefined)
      this.places.set(id, (place = this.push(Operation.Given, this.givenNodes.push(id) - 1)));
    return place;
  }

  private push(operation: Operation, a: number, b?: number, c?: number): number {
    return this.steps.push(new Step(operation, a, b, c)) - 1;
  }

  private pushCurve(curve: Curve, a: number): number {
    const place = this.push(Operation.Curve, a);
    this.steps[place].curve = curve;
    return place;
  }

  private compile(node: Node): number {
    switch (node.kind) {
      case "variable":
        this.variables.push(node.id);
        return this.push(Operation.Variable, node.id);
      case "binary":
        return this.compileOperator(node);
      case "call":
        return node.name === "abs"
          ? this.push(Operation.Abs, this.placeOf(node.argument))
          : this.pushCurve(builtinCurve(node.name), this.placeOf(node.argument));
      case "interp": {
        const place = this.push(Operation.Table, this.placeOf(node.argument));
        this.steps[place].table = node.table;
        return place;
      }
      case "select": {
        const [gap, yes, no] = [node.gap, node.yes, node.no].map((id) => this.placeOf(id));
        const place = this.push(Operation.Select, gap, yes, no);
        this.steps[place].test = node.test;
        return place;
      }
      default:
        throw new Error("An inequality cannot hold a supremum.");
    }
  }

  private compileOperator({ operator, left, right }: Extract<Node, { kind: "binary" }>): number {
    const { graph } = this;
    const a = this.placeOf(left);
    const exponent = operator === "^" ? graph.valueOf(right) : undefined;
    if (exponent === 2) return this.push(Operation.Square, a);
    if (exponent !== undefined) return this.pushCurve(powerCurve(exactly(exponent)), a);
    if (operator === "/" && graph.degree(right) === 0) {
      this.divisors.push(this.givenNodes.length);
      return this.product(a, this.push(Operation.Given, this.givenNodes.push(right) - 1));
    }
    const b = this.placeOf(right);
    switch (operator) {
      case "+":
        return this.push(Operation.Add, a, b);
      case "-":
        return this.push(Operation.Subtract, a, b);
      case "*":
        return this.product(a, b);
      case "/":
        return this.product(a, this.pushCurve(RECIPROCAL, b));
      case "^": {
        const logarithm = this.product(b, this.pushCurve(builtinCurve("log"), a));
        return this.push(Operation.Power, a, b, this.pushCurve(builtinCurve("exp"), logarithm));
      }
      default:
        return this.push(operator === "max" ? Operation.Max : Operation.Min, a, b);
    }
  }

  private product(a: number, b: number): number {
    if (a === b) return this.push(Operation.Square, a);
    if (this.steps[a].operation === Operation.Given) return this.push(Operation.Scale, b, a);
    return this.push(
      this.steps[b].operation === Operation.Given ? Operation.Scale : Operation.Multiply,
      a,
      b,
    );
  }
}
