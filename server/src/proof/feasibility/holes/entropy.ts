// t·log(t) tends to 0 at t = 0, which the ranges of its two factors do not show, and no power series does.
import { ENCLOSURES } from "../../arithmetic/builtins";
import { powerRange } from "../../arithmetic/function-ranges";
import { ONE, divide, exactly, hull, multiply, type Interval } from "../../arithmetic/interval";
import type { Ranges } from "../tape";

const LOGARITHMS = ["log", "log2", "log10"] as const;

/** A step as factor·core, where the factor holds no index. */
export function withoutFactors({ tape, ranges }: Ranges, place: number): { core: number; factor: Interval } {
  for (let core = place, factor = ONE; ;) {
    const { node, operands } = tape.steps[core];
    const [a, b] = operands;
    const operator = node.kind === "binary" ? node.operator : undefined;
    if (operator === "*" && tape.steps[a].axes === 0) [core, factor] = [b, multiply(factor, ranges[a])];
    else if (operator === "*" && tape.steps[b].axes === 0) [core, factor] = [a, multiply(factor, ranges[b])];
    else if (operator === "/" && tape.steps[b].axes === 0) [core, factor] = [a, divide(factor, ranges[b])];
    else return { core, factor };
  }
}

/** The range of a product of the form α·t^p · β·log(γ·t), for t near 0; undefined for any other. */
export function entropyRange(box: Ranges, powerStep: number, logStep: number): Interval | undefined {
  const { tape, ranges } = box;
  const logarithm = withoutFactors(box, logStep);
  const { node, operands } = tape.steps[logarithm.core];
  const name = LOGARITHMS.find((each) => node.kind === "call" && node.name === each);
  if (!name) return undefined;
  const argument = withoutFactors(box, operands[0]);
  const power = withoutFactors(box, powerStep);
  const exponent = exponentOf(box, power.core, argument.core);
  if (!exponent || !(exponent.low > 0 && argument.factor.low > 0)) return undefined;
  // s^p·log(s) falls from 0 for as long as p·log(s) ≤ −1.
  const end = exactly(ranges[operands[0]].high);
  if (!(end.high > 0 && multiply(exponent, ENCLOSURES.log.range(end)).high <= -1)) return undefined;
  const last = multiply(powerRange(divide(end, argument.factor), exponent), ENCLOSURES[name].range(end));
  return multiply(multiply(power.factor, logarithm.factor), hull(last, exactly(0)));
}

function exponentOf({ tape, ranges }: Ranges, place: number, base: number): Interval | undefined {
  const { node, operands } = tape.steps[place];
  if (place === base) return ONE;
  if (operands[0] !== base) return undefined;
  if (node.kind === "call") return node.name === "sqrt" ? exactly(0.5) : undefined;
  return node.kind === "binary" && node.operator === "^" ? ranges[operands[1]] : undefined;
}
