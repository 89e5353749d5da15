import type { Definition, ParamFacts, ParamValue } from "../analysis";
import type { ComplexValue, ParamOutcome, Result, Sensitivity } from "../model/result";
import { setOwn } from "../model/set-own";
import { OptimalValue, type Slope, type SolveHooks } from "../solver";
import { withParams, type Parametric } from "./parametric";

/** Each number costs four solves or more, so a longer array, which is most often data, is left out. */
const MOST_NUMBERS = 100;

/** The fields that the option `sensitivities` adds to a result. */
export function sensitivitiesOf(
  parametric: Parametric,
  result: Result,
  hooks: SolveHooks,
): Required<Pick<Result, "sensitivities" | "params">> {
  const { analysis, model } = parametric;
  const optimum = new OptimalValue(model, result, hooks);
  const params = analysis.symbols.flatMap((definition) => {
    const facts = definition.kind === "param" ? analysis.valueOf(definition) : undefined;
    return facts ? [{ definition, facts }] : [];
  });
  const sensitivities: Record<string, Sensitivity> = {};
  const outcomes = new Map<Definition, ParamOutcome>();
  // Should time run out, the single numbers have been measured.
  for (const { definition, facts } of params.toSorted(
    (a, b) => a.facts.values.length - b.facts.values.length,
  )) {
    const { name, declaration } = definition;
    hooks.onProgress?.(`Measuring the sensitivity to ${name}`);
    const slopes = slopesOf(parametric, name, facts, optimum);
    const numbers = slopes.map((slope) => (typeof slope === "number" ? slope : null));
    const isNumber = facts.ranges.length === 0 && !facts.isComplex && Number.isFinite(facts.values[0]);
    const outcome = {
      name,
      line: analysis.placeOf(declaration).line,
      value: isNumber ? facts.values[0] : null,
    };
    const hasAny = numbers.some((slope) => slope !== null);
    if (hasAny) setOwn(sensitivities, name, shapedLike(facts, numbers));
    outcomes.set(definition, hasAny ? outcome : { ...outcome, ...(slopes[0] as Exclude<Slope, number>) });
  }
  return { sensitivities, params: params.flatMap(({ definition }) => outcomes.get(definition) ?? []) };
}

function slopesOf(parametric: Parametric, name: string, facts: ParamFacts, optimum: OptimalValue): Slope[] {
  const { values } = facts;
  if (values.length === 0) return [{ reason: "It has no entries." }];
  if (values.length > MOST_NUMBERS) return [{ reason: `It holds more than ${MOST_NUMBERS} numbers.` }];
  const slider = parametric.model.sliders.find((slider) => slider.name === name);
  const largest = Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));
  const width = slider ? slider.high - slider.low : 0;
  return values.map((value, i) => {
    if (!Number.isFinite(value)) return { reason: "It is infinite." };
    const modelAt = (step: number) => {
      const moved = shapedLike(facts, values.with(i, value + step)) as ParamValue;
      return withParams(parametric, { [name]: moved }).model;
    };
    // An entry may be 0 but for rounding, as sin(pi) is.
    const size = Math.abs(value) > 1e-12 * largest ? Math.abs(value) : largest || width || 1;
    return optimum.slope(modelAt, size);
  });
}

function shapedLike({ ranges, isComplex }: ParamFacts, parts: readonly (number | null)[]): Sensitivity {
  let next = 0;
  const complex = (re: number | null, im: number | null): ComplexValue | null =>
    re === null || im === null ? null : { re, im };
  const nested = (depth: number): Sensitivity => {
    if (depth < ranges.length) return Array.from({ length: ranges[depth].count }, () => nested(depth + 1));
    return isComplex ? complex(parts[next++], parts[next++]) : parts[next++];
  };
  return nested(0);
}
