import { quote } from "../../../../grammar/problem";
import type { Labelled, StatementOf } from "../../../../grammar/tree";
import type { Shown } from "../../model/model";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { realNumbersOf, shapeOf } from "./values";

/** Gathers the items of the `show` statements. A result holds them by name, so no two different ones may share it. */
export class ShownValues {
  readonly items: Shown[] = [];
  private readonly byName = new Map<string, Labelled>();

  constructor(private readonly context: ExpansionContext) {}

  add({ items }: StatementOf<"show">): void {
    const { source, arithmetic, budget } = this.context;
    for (const item of items) {
      const { label, value: written } = item;
      const name = label?.text ?? source.wordsOf(written);
      const earlier = this.byName.get(name);
      if (earlier && !earlier.label && !label) continue;
      if (earlier) {
        const line = source.lineOf(earlier.value.start);
        fail("duplicate-name", label ?? written, `Line ${line} already shows a value called ${quote(name)}.`);
      }
      this.byName.set(name, item);
      const value = this.context.value(written);
      const nodes = realNumbersOf(value).map((part) =>
        typeof part === "number" ? arithmetic.graph.constant(part) : part.node,
      );
      budget.add("nodes", nodes.length, 1);
      const place = source.placeOf({ start: (label ?? written).start, end: written.end });
      this.items.push({ name, ...shapeOf(value), nodes, place });
    }
  }
}
