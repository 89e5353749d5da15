import type { Declarator, NumberKind, StatementOf } from "../../../../grammar/tree";
import type { VariableBlock } from "../../model/model";
import { boundsAndStart, type VariableFacts } from "./bounds";
import type { ExpansionContext } from "./context";
import { rangesOf } from "./ranges";
import { Complex, sizeOf, Tensor, type Entry, type Ranges } from "./values";

/** Lays the declared variables out in x. */
export class Variables {
  readonly blocks: VariableBlock[] = [];
  /** By the id of their definition, in the order of x. */
  readonly facts = new Map<number, VariableFacts>();
  count = 0;

  constructor(private readonly context: ExpansionContext) {}

  /** All names get their places before any bound is read, so that an error in a bound hides nothing later. */
  declare(statement: StatementOf<"var">): void {
    const shapes = statement.declarators.map((declarator) => this.place(declarator, statement.numberKind));
    statement.declarators.forEach((declarator, i) => {
      const facts = boundsAndStart(this.context, statement, declarator, shapes[i]);
      this.facts.set(this.context.slotOf(declarator.name), facts);
    });
  }

  private place(declarator: Declarator, numberKind: NumberKind | undefined): Ranges {
    const { context } = this;
    const { arithmetic, source, budget } = context;
    const ranges = rangesOf(context, declarator);
    const first = this.count;
    const isComplex = numberKind === "complex";
    const width = isComplex ? 2 : 1;
    budget.check("variables", (this.count += width * sizeOf(ranges)), "variables", declarator);
    const variable = (id: number) => arithmetic.scalarOf(arithmetic.graph.variable(id));
    const entries: Entry[] = [];
    for (let id = first; id < this.count; id += width)
      entries.push(isComplex ? new Complex(variable(id), variable(id + 1)) : variable(id));
    context.values[context.slotOf(declarator.name)] =
      ranges.length > 0 ? new Tensor(ranges, entries) : entries[0];
    this.blocks.push({
      name: declarator.name.text,
      first,
      ranges,
      isComplex,
      isInteger: numberKind === "integer" || numberKind === "binary",
      place: source.placeOf(declarator),
    });
    return ranges;
  }
}
