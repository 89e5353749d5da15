import { between } from "../../../../grammar/problem";
import type { Call, RelationKind, Span } from "../../../../grammar/tree";
import { differentiate } from "../../calculus";
import { BUILTINS, isBuiltinName } from "../../expression/builtins";
import { CalculusFault } from "../../expression/fault";
import { MATH_FUNCTIONS, type MathFunction } from "../../expression/functions";
import { Graph } from "../../expression/graph";
import { applyOperator, passes, type NodeId, type Operator, type Test } from "../../expression/node";
import type { Source } from "../source";
import { shown } from "../wording";
import { COST, type Budget } from "./budget";
import { fail } from "./failure";
import type { Scalar, Term } from "./values";

/** A comparison that is not settled until variables or indices have values: `gap` against 0. */
export interface OpenTest {
  readonly test: Test;
  readonly gap: Term;
}

/** Arithmetic on numbers and terms alike. No NaN and no infinity gets into the graph unnoticed. */
export class Arithmetic {
  readonly graph = new Graph();
  /** Where each node that an error may have to name was first written. */
  readonly origins = new Map<NodeId, Span>();
  private readonly terms: (Term | undefined)[] = [];
  private readonly derivatives = new Map<string, NodeId>();

  constructor(
    private readonly source: Source,
    private readonly budget: Budget,
  ) {}

  scalarOf(node: NodeId): Scalar {
    const value = this.graph.valueOf(node);
    if (value !== undefined) return value;
    if (node >= this.terms.length) {
      this.budget.add("nodes", node + 1 - this.terms.length, COST.node);
      while (this.terms.length <= node) this.terms.push(undefined);
    }
    return (this.terms[node] ??= { node });
  }

  nodeOf(value: Scalar, span: Span): NodeId {
    if (typeof value !== "number") return value.node;
    if (Number.isFinite(value)) return this.graph.constant(value);
    return fail(
      "infinite-value",
      span,
      `${this.source.quote(span)} comes to an infinite number, which makes sense only as a bound that always holds.`,
    );
  }

  /** The operation is written from `first` to `last`. */
  binary(operator: Operator, a: Scalar, b: Scalar, first: Span, last: Span = first): Scalar {
    if (typeof a === "number" && typeof b === "number") {
      const value = applyOperator(operator, a, b);
      return Number.isFinite(value) ? value : this.beyondNumbers(operator, a, b, between(first, last));
    }
    const constant = typeof a === "number" ? a : typeof b === "number" ? b : undefined;
    const term = (typeof a === "number" ? b : a) as Term;
    if (constant === 0 && operator === "*" && this.graph.hasSupremum(term.node)) return 0;
    if (b === 0 && operator === "/") return this.undefinedAt(between(first, last), "it divides by 0");
    const isInfinite = constant !== undefined && !Number.isFinite(constant);
    if (isInfinite && (operator === "min" || operator === "max"))
      return constant > 0 === (operator === "max") ? constant : term;
    const span = isInfinite || operator === "/" || operator === "^" ? between(first, last) : undefined;
    const left = this.nodeOf(a, span ?? first);
    const right = this.nodeOf(b, span ?? first);
    const node = this.graph.binary(operator, left, right);
    return span && node !== left ? this.written(node, span) : this.scalarOf(node);
  }

  negate(value: Scalar): Scalar {
    return typeof value === "number" ? -value : this.scalarOf(this.graph.negate(value.node));
  }

  /** A built-in function of real numbers. `list` is the argument that is one, where it has such. */
  call(name: string, given: readonly Scalar[], span: Span | Call, list?: readonly Scalar[]): Scalar {
    const [first] = given;
    const { graph } = this;
    if (given.length === 1 && isBuiltinName(name))
      return typeof first === "number"
        ? this.checked(BUILTINS[name].value(first), name, given, span)
        : this.written(graph.call(name, first.node), span);
    const nodesOf = (values: readonly Scalar[]) => values.map((value) => this.nodeOf(value, span));
    const node = this.guard(span, () =>
      mathFunction(name).build(graph, nodesOf(given), list && nodesOf(list)),
    );
    const value = graph.valueOf(node);
    return value === undefined ? this.written(node, span) : this.checked(value, name, given, span);
  }

  /** Taken once, however many points it is then put at. */
  derivative(root: NodeId, by: NodeId, order: number, call: Call): NodeId {
    const key = `${root} ${by} ${order}`;
    const node =
      this.derivatives.get(key) ?? this.guard(call, () => differentiate(this.graph, root, by, order));
    this.derivatives.set(key, node);
    return node;
  }

  /** Turns what the graph's own operations refuse into an error at the call, or at the argument to blame. */
  guard(span: Span | Call, build: () => NodeId): NodeId {
    try {
      return build();
    } catch (thrown) {
      if (!(thrown instanceof CalculusFault)) throw thrown;
      const culprit = "arguments" in span && thrown.argument !== undefined && span.arguments[thrown.argument];
      return fail(thrown.code, culprit || span, thrown.message);
    }
  }

  compare(a: Scalar, relation: RelationKind, b: Scalar, span: Span): boolean | OpenTest {
    const [small, large] = relation[0] === ">" ? [b, a] : [a, b];
    const test = relation === "==" ? "==" : relation.length === 1 ? "<" : "<=";
    if (typeof small === "number" && typeof large === "number")
      return test === "==" ? small === large : test === "<" ? small < large : small <= large;
    if (small === -Infinity || large === Infinity) return test !== "==";
    if (small === Infinity || large === -Infinity) return false;
    const gap = this.binary("-", small, large, span);
    // The sides may cancel, as in `x <= x`.
    return typeof gap === "number" ? passes(test, gap) : { test, gap };
  }

  /** Notes where a node that can be undefined comes from. */
  written(node: NodeId, span: Span): Scalar {
    if (!this.origins.has(node)) this.origins.set(node, span);
    return this.scalarOf(node);
  }

  undefinedAt(span: Span, reason: string): never {
    this.budget.spend(COST.failure);
    return fail("undefined-value", span, `${this.source.quote(span)} is undefined, because ${reason}.`);
  }

  /** An infinite value at 0 or ±1 is a pole; further out it is an overflow, which may still come right. */
  private checked(value: number, name: string, given: readonly Scalar[], span: Span): number {
    const isPole = !Number.isFinite(value) && given.length === 1 && Math.abs(given[0] as number) <= 1;
    if (!Number.isNaN(value) && !isPole) return value;
    const numbers = given.filter((argument) => typeof argument === "number").map(shown);
    return this.undefinedAt(
      span,
      `\`${name}\` needs ${mathFunction(name).needs ?? "a finite argument"}, not ${numbers.join(" and ")}`,
    );
  }

  /** An overflow may still come right, as in `1/(1 + exp(1000))`. A pole or a NaN never does. */
  private beyondNumbers(operator: Operator, a: number, b: number, span: Span): number {
    if ((operator === "/" && b === 0) || (operator === "^" && a === 0))
      return this.undefinedAt(span, "it divides by 0");
    const value = applyOperator(operator, a, b);
    if (!Number.isNaN(value)) return value;
    const isRoot = operator === "^" && Number.isFinite(b);
    return this.undefinedAt(
      span,
      isRoot
        ? `it raises ${shown(a)} to the power ${shown(b)}`
        : `it computes ${shown(a)} ${operator} ${shown(b)}`,
    );
  }
}

function mathFunction(name: string): MathFunction {
  const found = MATH_FUNCTIONS.get(name);
  if (!found) throw new Error(`There is no built-in function ${name}.`);
  return found;
}
