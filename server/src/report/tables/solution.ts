import { isComplex } from "../../model/point";
import type { ActivePoint, ConstraintOutcome, LocalMinimum, Result } from "../../model/result";
import type { Listing } from "../listing";
import { formatPoint, formatValue, withoutNoise } from "../numbers";
import { entriesOf, entryText, type NamedEntry } from "../outline";
import type { Outline } from "../report";
import { listOf, memberName, pointName, stateName } from "../wording";
import { filledFields, tabulate, type Field, type Table } from "./table";

/** A variable this close to a bound, relative to the bound's size, is on it but for rounding. */
const ON_BOUND = 1e-12;

const VARIABLES_PER_MINIMUM = 6;

export function variableTable({ variables }: Outline, result: Result, noise = 0): Table {
  const entries = entriesOf(variables, result.variables);
  const held: Field<NamedEntry> = {
    title: "held by",
    help: "The bound that holds the variable, if one does.",
    format: "text",
    read: heldBy,
  };
  const hasBounds = variables.some(({ lower, upper }) => lower !== null || upper !== null);
  const fields: Field<NamedEntry>[] = [
    { title: "variable", help: "The name and subscripts.", format: "text", read: (entry) => entry.label },
    ...numberFields(
      variables.some((block) => block.isComplex),
      `At the ${pointName(result)}.`,
      noise,
    ),
    ...(hasBounds ? filledFields([held], entries) : []),
  ];
  return tabulate("variables", "Variables", fields, entries);
}

export function valueTable({ shown }: Outline, result: Result): Table {
  const fields: Field<NamedEntry>[] = [
    { title: "show", help: "Its label, or else its text.", format: "text", read: (entry) => entry.label },
    ...numberFields(
      shown.some((block) => block.isComplex),
      `At the ${pointName(result)}.`,
    ),
  ];
  return tabulate("values", "Values", fields, entriesOf(shown, result.values));
}

/** The parts of a complex number have columns of their own, so that a spreadsheet gets numbers. */
function numberFields(hasComplex: boolean, help: string, noise = 0): Field<NamedEntry>[] {
  const real: Field<NamedEntry> = {
    title: hasComplex ? "real part" : "value",
    help,
    format: "value",
    noise,
    read: ({ value }) => (isComplex(value) ? value.re : value),
  };
  if (!hasComplex) return [real];
  const polar =
    (read: (im: number, re: number) => number) =>
    ({ value }: NamedEntry) =>
      isComplex(value) ? read(withoutNoise(value.im, noise), withoutNoise(value.re, noise)) : "";
  return [
    real,
    { ...real, title: "imaginary part", read: ({ value }) => (isComplex(value) ? value.im : "") },
    { title: "abs", help: "The modulus.", format: "short", read: polar(Math.hypot) },
    { title: "arg", help: "The phase, in radians.", format: "short", read: polar(Math.atan2) },
  ];
}

function heldBy({ value, lower = null, upper = null }: NamedEntry): string {
  const isAt = (bound: number | null) =>
    typeof value === "number" && bound !== null && Math.abs(value - bound) <= ON_BOUND * Math.abs(bound);
  return isAt(lower) ? "lower bound" : isAt(upper) ? "upper bound" : "";
}

export function constraintTable(constraints: Listing<ConstraintOutcome>): Table {
  const fields: Field<ConstraintOutcome>[] = [
    { title: "constraint", help: "Its label, or else its line.", format: "text", read: memberName },
    {
      title: "state",
      help: "An active constraint holds with no room to spare; a slack one does not bind.",
      format: "text",
      read: stateName,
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

export function activeTable(active: Listing<ActivePoint>, { status }: Result): Table {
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
    const entries = entriesOf(outline.variables, minimum.variables);
    const first = entries
      .slice(0, VARIABLES_PER_MINIMUM)
      .map(({ label, value }) => `${label} = ${entryText(value, formatValue)}`);
    return listOf(first, VARIABLES_PER_MINIMUM, entries.length);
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
