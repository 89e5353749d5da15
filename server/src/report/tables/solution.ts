import type { ActivePoint, ConstraintOutcome, LocalMinimum, Result } from "../../model/result";
import { formatNumber, formatPoint, withoutNoise } from "../numbers";
import { entriesOf, entryText, partsOf } from "../outline";
import type { Outline, VariableEntry } from "../report";
import { listOf, memberName, pointName } from "../wording";
import { filledFields, tabulate, type Field, type Table } from "./table";

/** A variable this close to a bound, relative to the bound's size, is on it but for rounding. */
const ON_BOUND = 1e-12;

const VARIABLES_PER_MINIMUM = 6;

/** `value` is the real part of a complex entry, and a real one has no `imaginary`. */
type Valued = VariableEntry & { value: number | null; imaginary?: number };

/** The parts of a complex number have columns of their own, so that a spreadsheet gets numbers. */
export function variableTable(outline: Outline, result: Result, noise = 0): Table {
  const parts = entriesOf(result).map(partsOf);
  const entries = outline.variables.map((entry, i): Valued => ({
    ...entry,
    value: parts[i]?.[0] ?? null,
    imaginary: parts[i]?.[1],
  }));
  const polar =
    (read: (im: number, re: number) => number) =>
    ({ value, imaginary }: Valued) =>
      imaginary === undefined ? "" : read(withoutNoise(imaginary, noise), withoutNoise(value ?? NaN, noise));
  const help = `At the ${pointName(result)}.`;
  const fields: Field<Valued>[] = [
    { title: "variable", help: "The name and subscripts.", format: "text", read: (entry) => entry.label },
    {
      title: entries.some((entry) => entry.isComplex) ? "real part" : "value",
      help,
      format: "value",
      noise,
      read: (entry) => entry.value,
    },
    { title: "imaginary part", help, format: "value", noise, read: (entry) => entry.imaginary ?? "" },
    { title: "abs", help: "The modulus.", format: "short", read: polar(Math.hypot) },
    { title: "arg", help: "The phase, in radians.", format: "short", read: polar(Math.atan2) },
    {
      title: "held by",
      help: "The bound that holds the variable, if one does.",
      format: "text",
      read: heldBy,
    },
  ];
  return tabulate("variables", "Variables", filledFields(fields, entries), entries);
}

function heldBy({ value, lower, upper }: Valued): string {
  const isAt = (bound: number | null) =>
    value !== null && bound !== null && Math.abs(value - bound) <= ON_BOUND * Math.abs(bound);
  return isAt(lower) ? "lower bound" : isAt(upper) ? "upper bound" : "";
}

export function constraintTable({ constraints }: Result): Table {
  const fields: Field<ConstraintOutcome>[] = [
    { title: "constraint", help: "Its label, or else its line.", format: "text", read: memberName },
    {
      title: "state",
      help: "An active constraint holds with no room to spare; a slack one does not bind.",
      format: "text",
      read: (outcome) => outcome.state,
    },
    {
      title: "least slack",
      help: "The least room between its sides on the whole index set; negative where violated.",
      format: "rough",
      read: (outcome) => outcome.slack,
    },
    {
      title: "at",
      help: "Where the slack is least.",
      format: "text",
      read: indexPoint,
    },
  ];
  return tabulate("constraints", "Constraints", filledFields(fields, constraints), constraints);
}

/** A point of a constraint, without the loop values that its name already gives. */
function indexPoint({ at, member }: ConstraintOutcome): string {
  const indices = Object.entries(at).filter(([name]) => !Object.hasOwn(member, name));
  return formatPoint(Object.fromEntries(indices));
}

export function activeTable({ active, status }: Result): Table {
  const isConflict = status === "infeasible";
  const fields: Field<ActivePoint>[] = [
    {
      title: "constraint",
      help: "Its label or line; objective marks a point at which a minimax objective is attained.",
      format: "text",
      read: (point) => point.constraint,
    },
    {
      title: "at",
      help: "The values of its indices.",
      format: "text",
      read: (point) => formatPoint(point.at, 8),
    },
    {
      title: isConflict ? "weight" : "multiplier",
      help: isConflict
        ? "This point's share in the conflict."
        : "How fast the objective would improve if the constraint were loosened at this point.",
      format: "short",
      read: (point) => point.multiplier,
    },
  ];
  const caption = isConflict ? "Conflicting points" : "Active points";
  return tabulate("active", caption, filledFields(fields, active), active);
}

export function minimaTable(outline: Outline, { minima }: Result): Table {
  const where = (minimum: LocalMinimum) => {
    const entries = entriesOf(minimum).map(
      (value, i) => `${outline.variables[i].label} = ${entryText(value, formatNumber)}`,
    );
    return listOf(entries, VARIABLES_PER_MINIMUM);
  };
  const fields: Field<LocalMinimum>[] = [
    { title: "objective", help: "As written.", format: "value", read: (minimum) => minimum.objective },
    {
      title: "starts",
      help: "How many starts ended here.",
      format: "count",
      read: (minimum) => minimum.count,
    },
    { title: "at", help: "The variables.", format: "text", read: where },
  ];
  return tabulate("optima", "Local optima", fields, minima);
}
