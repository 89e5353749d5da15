import { quote, warning } from "../../../../grammar/problem";
import type { Domain, StatementOf } from "../../../../grammar/tree";
import type { Slider } from "../../model/model";
import { shown } from "../wording";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { described } from "./operators";
import type { Value } from "./values";

/**
 * That of a param with a range. A range limits nothing, so where values were set from outside, one that does not fit
 * is passed over in silence.
 */
export function sliderOf(
  context: ExpansionContext,
  statement: StatementOf<"param">,
  value: Value,
  isAsWritten: boolean,
): Slider | undefined {
  const { source, problems } = context;
  const { declarator, range, value: written } = statement;
  if (!declarator || !range) return undefined;
  const name = declarator.name.text;
  if (typeof value !== "number") {
    const found =
      "ranges" in value ? described(context, { value, span: declarator.name }) : `${quote(name)} is complex`;
    return isAsWritten
      ? fail("wrong-shape", range, `Only a single real number has a range, but ${found}.`)
      : undefined;
  }
  const [low, high] = endsOf(context, range);
  const isWhole = range.kind === "range";
  const ends = quote(isWhole ? `${low}..${high}` : `[${shown(low)}, ${shown(high)}]`);
  if (low >= high) {
    const message = `The range ${ends} leaves nothing to choose, so ${quote(name)} has no slider. A range runs upwards.`;
    if (isAsWritten) problems.add(warning("empty-range", range, message));
    return undefined;
  }
  if (isAsWritten && (value < low || value > high || (isWhole && !Number.isInteger(value))))
    problems.add(
      warning(
        "value-outside-range",
        written,
        `The value ${shown(value)} is not in the range ${ends} of its slider.`,
      ),
    );
  if (!Number.isFinite(value)) return undefined;
  return {
    name,
    value,
    low,
    high,
    isWhole,
    place: source.placeOf(statement),
    valuePlace: source.placeOf(written),
  };
}

function endsOf(context: ExpansionContext, { kind, low, high }: Domain): number[] {
  const role = "The end of a param's range";
  return [low, high].map((end) => {
    const value = context.constant(context.scalar(end, role), end, role);
    if (!Number.isFinite(value)) fail("infinite-value", end, "A slider needs finite ends.");
    return kind === "range" ? context.whole(value, end, role) : value;
  });
}
