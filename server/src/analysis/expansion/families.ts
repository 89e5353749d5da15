import { isMoving } from "../../expression/graph";
import { warning } from "../../../../grammar/problem";
import type { Comparison, Loop, Name, StatementOf } from "../../../../grammar/tree";
import { NO_INDICES, type IndexSet } from "../../expression/node";
import type { Constraint, Relation } from "../../model/model";
import { setOwn } from "../../model/set-own";
import { withoutGroups } from "../names/check-context";
import { COST } from "./budget";
import { componentText, realComparisons, sidesOf, type RealComparison } from "./comparisons";
import type { ExpansionContext } from "./context";
import { countIndices } from "./intervals";
import { forEachMember } from "./loops";
import { checkExtrema, type Polarity } from "./polarity";
import { rangeOf } from "./ranges";

type Member = Constraint["member"];

const RELATION_OF = { "<": "<=", "<=": "<=", ">": ">=", ">=": ">=", "==": "==" } as const;

/** One constraint for each value of the integer loops, and each entry and part of what is compared. */
export function expandConstraint(
  context: ExpansionContext,
  statement: StatementOf<"constraint">,
): Constraint[] {
  const { source, arithmetic } = context;
  const comparison = withoutGroups(statement.value) as Comparison;
  const relation = RELATION_OF[comparison.relations[0].kind];
  const texts = comparison.sides.map((side) => source.wordsOf(side));
  const place = source.placeOf(statement);
  const name = statement.label?.text ?? `line ${place.line}`;
  const constraints: Constraint[] = [];
  forEachOfFamily(context, statement.loop, (member, set) => {
    const operands = sidesOf(context, comparison);
    const parts = realComparisons(context, operands, relation === "==");
    countMembers(context, parts.length - 1);
    for (const part of parts) {
      const { from, to } = bindingSides(part.sides, relation);
      if (to - from < 2) continue;
      const sides = part.sides.slice(from, to).map((value, i) => {
        const written = comparison.sides[from + i];
        const node = arithmetic.nodeOf(value, written);
        const polarity = polarityOfSide(relation, i, to - from);
        const use = relation === "==" ? "equality" : polarity === 0 ? "middle" : undefined;
        checkExtrema(context, [node, polarity], written, countIndices(set.axes), use);
        return { node, text: componentText(context, written, texts[from + i], operands[from + i], part) };
      });
      const relations = sides.slice(1).map(() => relation);
      constraints.push({ name, member: labelled(member, set, part), sides, relations, set, place });
    }
  });
  const isConstant = ({ sides, set }: Constraint) =>
    !isMoving(arithmetic.graph, set) && sides.every(({ node }) => arithmetic.graph.degree(node) === 0);
  if (constraints.length > 0 && constraints.every(isConstant))
    context.problems.add(
      warning(
        "constant-constraint",
        comparison,
        "This constraint involves no variable, so it either always holds or never does.",
      ),
    );
  return constraints;
}

/** Visits each value of the integer loops of a statement's own `for`. */
export function forEachOfFamily(
  context: ExpansionContext,
  loop: Loop | undefined,
  visit: (member: Member, set: IndexSet) => void,
): void {
  const counters: Name[] = [];
  for (const { name, domain } of loop?.binders ?? [])
    if (name && domain.kind === "range") counters.push(name);
  let isEmpty = true;
  const visitMember = (set: IndexSet) => {
    isEmpty = false;
    countMembers(context, 1);
    const member: Record<string, number> = {};
    for (const name of counters) setOwn(member, name.text, context.values[context.slotOf(name)] as number);
    visit(member, set);
    if (context.hasDependentInterval) context.functions.forget();
    context.hasDependentInterval = false;
  };
  if (!loop) return visitMember(NO_INDICES);
  const [range, ...others] = loop.binders.filter(({ domain }) => domain.kind === "range");
  if (range && others.length === 0 && loop.conditions.length === 0)
    context.budget.check("constraints", rangeOf(context, range.domain).count, "constraints and plots", range);
  forEachMember(context, loop, visitMember, () => context.functions.outerAxis(context.axes.length));
  if (isEmpty)
    context.problems.add(
      warning("empty-range", loop, "This `for` runs over nothing, so the statement has no effect."),
    );
}

export function countMembers({ budget }: ExpansionContext, count: number): void {
  if (count > 0) budget.add("constraints", count, COST.member);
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
