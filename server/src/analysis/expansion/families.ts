import { warning } from "../../../../grammar/problem";
import type { Comparison, Expression, Loop, Name, Statement, StatementOf } from "../../../../grammar/tree";
import { NO_INDICES, type IndexSet } from "../../expression/node";
import type { Constraint, Plot, Relation, Written } from "../../model/model";
import { setOwn } from "../../model/set-own";
import { withoutGroups } from "../names/check-context";
import { COST } from "./budget";
import { componentText, realComparisons, sidesOf, type RealComparison } from "./comparisons";
import type { ExpansionContext } from "./context";
import { forEachMember } from "./loops";
import { operandOf } from "./operators";
import { checkExtrema, type Polarity } from "./polarity";
import { Complex, entriesOf, imaginaryPartOf, realPartOf } from "./values";

type Member = Constraint["member"];

const RELATION_OF = { "<": "<=", "<=": "<=", ">": ">=", ">=": ">=", "==": "==" } as const;

/** Expands the statements that make one member per value of their integer loops. */
export class Families {
  readonly constraints = new Map<Statement, Constraint[]>();
  readonly plots = new Map<Statement, Plot[]>();
  private memberCount = 0;

  constructor(private readonly context: ExpansionContext) {}

  addConstraint(statement: StatementOf<"constraint">): void {
    const { context } = this;
    const { source, arithmetic } = context;
    const comparison = withoutGroups(statement.value) as Comparison;
    const relation = RELATION_OF[comparison.relations[0].kind];
    const texts = comparison.sides.map((side) => source.wordsOf(side));
    const place = source.placeOf(statement);
    const name = statement.label?.text ?? `line ${place.line}`;
    const constraints: Constraint[] = [];
    this.forEachMember(statement.loop, (member, set) => {
      const operands = sidesOf(context, comparison);
      const parts = realComparisons(context, operands, relation === "==");
      this.count(Math.max(parts.length - 1, 0));
      for (const part of parts) {
        const { from, to } = bindingSides(part.sides, relation);
        if (to - from < 2) continue;
        const sides = part.sides.slice(from, to).map((value, i) => {
          const written = comparison.sides[from + i];
          const node = arithmetic.nodeOf(value, written);
          const polarity = polarityOfSide(relation, i, to - from);
          const use = relation === "==" ? "equality" : polarity === 0 ? "middle" : undefined;
          checkExtrema(context, [node, polarity], written, set.axes.length, use);
          return { node, text: componentText(context, written, texts[from + i], operands[from + i], part) };
        });
        const relations = sides.slice(1).map(() => relation);
        constraints.push({ name, member: labelled(member, set, part), sides, relations, set, place });
      }
    });
    this.constraints.set(statement, constraints);
    const isConstant = ({ sides }: Constraint) =>
      sides.every(({ node }) => arithmetic.graph.degree(node) === 0);
    if (constraints.length > 0 && constraints.every(isConstant))
      this.context.problems.add(
        warning(
          "constant-constraint",
          comparison,
          "This constraint involves no variable, so it either always holds or never does.",
        ),
      );
  }

  addPlot(statement: StatementOf<"plot">): void {
    const { context } = this;
    const texts = statement.curves.map((curve) => context.source.wordsOf(curve));
    const place = context.source.placeOf(statement);
    const plots: Plot[] = [];
    this.forEachMember(statement.loop, (member, set) => {
      const curves = statement.curves.flatMap((curve, i) => this.curvesOf(curve, texts[i], set));
      if (curves.length > 0) plots.push({ curves, member, set, place });
    });
    this.plots.set(statement, plots);
  }

  /** One for each entry of an array, and for each part of a complex number. */
  private curvesOf(curve: Expression, text: string, set: IndexSet): Written[] {
    const { context } = this;
    const operand = operandOf(context, curve);
    const entries = entriesOf(operand.value);
    this.count(Math.max(entries.length - 1, 0));
    return entries.flatMap((entry, position) => {
      const parts = entry instanceof Complex ? (["re", "im"] as const) : [undefined];
      return parts.map((part) => {
        const node = context.arithmetic.nodeOf(
          part === "im" ? imaginaryPartOf(entry) : realPartOf(entry),
          curve,
        );
        checkExtrema(context, [node, 0], curve, set.axes.length, "plot");
        return { node, text: componentText(context, curve, text, operand, { position, part }) };
      });
    });
  }

  private count(members: number): void {
    const { budget } = this.context;
    budget.check("constraints", (this.memberCount += members), "constraints and plots");
    budget.spend(COST.member * members);
  }

  private forEachMember(loop: Loop | undefined, visit: (member: Member, set: IndexSet) => void): void {
    const { context } = this;
    const counters: Name[] = [];
    for (const { name, domain } of loop?.binders ?? [])
      if (name && domain.kind === "range") counters.push(name);
    const countBefore = this.memberCount;
    const visitMember = (set: IndexSet) => {
      this.count(1);
      const member: Record<string, number> = {};
      for (const name of counters) setOwn(member, name.text, context.values[context.slotOf(name)] as number);
      visit(member, set);
      if (context.hasDependentInterval) context.functions.forget();
      context.hasDependentInterval = false;
    };
    if (!loop) return visitMember(NO_INDICES);
    forEachMember(context, loop, visitMember, () => context.axes.length);
    if (this.memberCount === countBefore)
      this.context.problems.add(
        warning("empty-range", loop, "This `for` runs over nothing, so the statement has no effect."),
      );
  }
}

/** Adds what tells the entries and parts of a comparison apart, under names that the statement's loop does not use. */
function labelled(member: Member, { axes }: IndexSet, { label }: RealComparison): Member {
  if (label.length === 0) return member;
  const isTaken = (name: string) => Object.hasOwn(member, name) || axes.some((axis) => axis.name === name);
  const unique = (name: string): string => (isTaken(name) ? unique(`${name}_`) : name);
  return { ...member, ...Object.fromEntries(label.map(([name, value]) => [unique(name), value])) };
}

/** The sides that remain once `-inf <=` and `<= inf`, which always hold, are dropped. */
function bindingSides(values: readonly unknown[], relation: Relation): { from: number; to: number } {
  if (relation === "==") return { from: 0, to: values.length };
  const last = relation === "<=" ? Infinity : -Infinity;
  return { from: Number(values[0] === -last), to: values.length - Number(values.at(-1) === last) };
}

/** A side between two others is wanted both small and large. */
export function polarityOfSide(relation: Relation, side: number, sideCount: number): Polarity {
  if (relation === "==" || (side > 0 && side < sideCount - 1)) return 0;
  return (side === 0) === (relation === "<=") ? 1 : -1;
}
