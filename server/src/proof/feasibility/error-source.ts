// Finds where a model's error comes from, so that a box is split along the axis that matters.
import { magnitude } from "../arithmetic/interval";
import type { TaylorModel } from "../arithmetic/taylor";
import type { Enclosure } from "./enclosure";
import { origin, slopeBounds } from "./polynomial";

/** An error below this share of a model's size is rounding, which no split reduces. */
const ROUNDING_SHARE = 2 ** -46;
/** An operand takes the blame if it accounts for this share of the error. */
const BLAME_SHARE = 1 / 4;

/** The step that made most of the error in the model of `root`; undefined if that is just rounding. */
export function sourceOfError(enclosure: Enclosure, root: number): number | undefined {
  const { tape, models } = enclosure;
  for (let place = root; ;) {
    const { error, norm } = models[place];
    if (tape.steps[place].axes === 0 || error <= ROUNDING_SHARE * norm) return undefined;
    const operand = blamedOperand(enclosure, place);
    if (operand === undefined) return place;
    place = operand;
  }
}

function blamedOperand(enclosure: Enclosure, place: number): number | undefined {
  const { tape, models, ranges } = enclosure;
  const step = tape.steps[place];
  const { node } = step;
  const operands = operandsAt(enclosure, place);
  const isHarmonic = enclosure.route.harmonics.has(place);
  const chosen = enclosure.choiceOf(step);
  if (chosen !== undefined || node.kind === "select") return chosen;
  const [a, b] = operands;
  if (!isHarmonic && node.kind === "binary" && (node.operator === "+" || node.operator === "-"))
    return models[a].error >= models[b].error ? a : b;
  if (node.kind === "binary" && node.operator === "*") {
    const fromA = models[a].error * magnitude(ranges[b]);
    const fromB = models[b].error * magnitude(ranges[a]);
    if (Math.max(fromA, fromB) < BLAME_SHARE * models[place].error) return undefined;
    return fromA > fromB || models[a].error === Infinity ? a : b;
  }
  const least = BLAME_SHARE * errorShare(models[place]);
  return operands.find((operand) => tape.steps[operand].axes !== 0 && errorShare(models[operand]) >= least);
}

/** The share of a model's width that is error. */
export function errorShare({ error, spread }: TaylorModel): number {
  return error < Infinity ? error / (error + spread) : 1;
}

/** Per axis, how much halving it should reduce the error that a step makes. */
export function axisWeights(enclosure: Enclosure, place: number): number[] {
  const { models } = enclosure;
  const own = models[place];
  if (own.basis.degree > 2) return slopeBounds(own, own.basis.degree - 1);
  const weights = origin();
  for (const operand of operandsAt(enclosure, place)) {
    const model = models[operand];
    slopeBounds(model, 1).forEach((slope, axis) => (weights[axis] += slope && slope / model.norm));
  }
  return weights;
}

/** A sum of harmonics is enclosed as a function of their common argument. */
function operandsAt({ tape, route }: Enclosure, place: number): readonly number[] {
  const harmonics = route.harmonics.get(place);
  return harmonics ? [harmonics.base] : tape.steps[place].operands;
}
