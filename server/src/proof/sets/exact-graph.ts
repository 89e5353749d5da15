import type { BuiltinName } from "../../expression/builtins";
import { Graph } from "../../expression/graph";
import type { NodeId, Operator, Table } from "../../expression/node";
import { exactly } from "../arithmetic/interval";
import { operatorRange } from "../arithmetic/operator-ranges";

/** A graph that folds constants only where nothing is rounded. Elsewhere an operand becomes one more variable. */
export class ExactGraph extends Graph {
  /** Those of all its variables. */
  readonly values: number[];
  private readonly lifts = new Map<number, NodeId>();

  constructor(x: ArrayLike<number>) {
    super();
    this.values = Array.from(x);
  }

  override binary(operator: Operator, left: NodeId, right: NodeId): NodeId {
    const [a, b] = [this.valueOf(left), this.valueOf(right)];
    if (a === undefined || b === undefined || !Number.isFinite(a + b))
      return super.binary(operator, left, right);
    const { low, high } = operatorRange(operator, exactly(a), exactly(b), false);
    return low === high ? this.constant(low) : super.binary(operator, this.lifted(left), right);
  }

  override call(name: BuiltinName, argument: NodeId): NodeId {
    return super.call(name, name === "abs" ? argument : this.lifted(argument));
  }

  override interp(table: Table, argument: NodeId): NodeId {
    return super.interp(table, this.lifted(argument));
  }

  private lifted(id: NodeId): NodeId {
    const value = this.valueOf(id);
    if (value === undefined) return id;
    const lift = this.lifts.get(value) ?? this.variable(this.values.push(value) - 1);
    this.lifts.set(value, lift);
    return lift;
  }
}
