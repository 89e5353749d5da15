import type { BuiltinName } from "./names";
import type { NodeId, Operator, Test } from "./node";

/** The part of a graph that makes nodes. */
interface NodeMaker {
  constant(value: number): NodeId;
  binary(operator: Operator, left: NodeId, right: NodeId): NodeId;
  call(name: BuiltinName, argument: NodeId): NodeId;
  select(test: Test, gap: NodeId, yes: NodeId, no: NodeId): NodeId;
}

/** Shorthand for writing formulas into a graph. */
export class Algebra {
  constructor(protected readonly graph: NodeMaker) {}

  number(value: number): NodeId {
    return this.graph.constant(value);
  }

  plus(a: NodeId, b: NodeId): NodeId {
    return this.graph.binary("+", a, b);
  }

  minus(a: NodeId, b: NodeId): NodeId {
    return this.graph.binary("-", a, b);
  }

  times(a: NodeId, b: NodeId): NodeId {
    return this.graph.binary("*", a, b);
  }

  over(a: NodeId, b: NodeId): NodeId {
    return this.graph.binary("/", a, b);
  }

  shift(a: NodeId, amount: number): NodeId {
    return this.plus(a, this.number(amount));
  }

  scale(factor: number, a: NodeId): NodeId {
    return this.times(this.number(factor), a);
  }

  power(a: NodeId, exponent: number): NodeId {
    return this.graph.binary("^", a, this.number(exponent));
  }

  reciprocal(a: NodeId): NodeId {
    return this.over(this.number(1), a);
  }

  sum(terms: readonly NodeId[]): NodeId {
    return terms.reduce((sum, term) => this.plus(sum, term), this.number(0));
  }

  call(name: BuiltinName, argument: NodeId): NodeId {
    return this.graph.call(name, argument);
  }

  ifNegative(gap: NodeId, yes: NodeId, no: NodeId): NodeId {
    return this.graph.select("<", gap, yes, no);
  }

  /** One of three values, as `gap` is below, at or above 0. */
  bySign(gap: NodeId, below: NodeId, at: NodeId, above: NodeId): NodeId {
    return this.ifNegative(gap, below, this.graph.select("<=", gap, at, above));
  }
}
