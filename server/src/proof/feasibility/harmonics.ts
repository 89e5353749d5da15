// Finds the long sums such as Σ a[k]·cos(k·w) on a tape, which are enclosed whole. The steps inside one then keep the
// range and the model that say nothing, so whatever still looks at them learns less, but nothing false.
import { ONE, add, divide, exactly, interval, middleOf, multiply, negate } from "../arithmetic/interval";
import type { Interval } from "../arithmetic/interval";
import { compose } from "../arithmetic/series";
import { radiusOf, shift, type TaylorModel } from "../arithmetic/taylor";
import { WaveSum, type Wave } from "../arithmetic/waves";
import type { Ranges, Step, Tape } from "./tape";

/** In a shorter sum, the terms' own ranges are worth their cost: they keep exact values and signs. */
const FEWEST_WAVES = 32;

/** offset + the waves, all in the step `base`. */
export interface Harmonics {
  readonly base: number;
  readonly offset: Interval;
  readonly sum: WaveSum;
}

/** How a tape is enclosed in doubles. */
export interface Route {
  /** The steps that depend on an index, but for those that only a sum of harmonics uses. */
  readonly places: readonly number[];
  readonly harmonics: ReadonlyMap<number, Harmonics>;
}

/** factor · the step `inner` + offset. */
interface Affine {
  readonly inner: number;
  readonly factor: Interval;
  readonly offset: Interval;
}

const ZERO = exactly(0);
const NONE = new Map<number, Harmonics>();

export function everyStepOf({ varying }: Tape): Route {
  return { places: varying, harmonics: NONE };
}

export function rangeOfHarmonics({ offset, sum }: Harmonics): Interval {
  return add(offset, interval(-sum.amplitude, sum.amplitude));
}

export function modelOfHarmonics(
  { base, offset, sum }: Harmonics,
  models: readonly TaylorModel[],
): TaylorModel {
  return shift(compose(sum.series, models[base]), middleOf(offset), radiusOf(offset));
}

/** `fixed` has the ranges of the steps without an index. */
export function routeOf(fixed: Ranges): Route {
  const { steps, varying, roots, cuts } = fixed.tape;
  if (varying.length < 2 * FEWEST_WAVES) return everyStepOf(fixed.tape);
  const harmonics = new Map<number, Harmonics>();
  const [isNeeded, isTried] = [new Uint8Array(steps.length), new Uint8Array(steps.length)];
  // The two sides of a claim are compared, so each keeps its own range.
  for (const place of [...roots, ...cuts]) isNeeded[place] = isTried[place] = 1;
  for (const place of varying.toReversed()) {
    if (!isNeeded[place]) continue;
    const found = isTried[place] ? undefined : harmonicsAt(fixed, place, isTried);
    if (found) harmonics.set(place, found);
    for (const operand of found ? [found.base] : steps[place].operands) isNeeded[operand] = 1;
  }
  return { places: varying.filter((place) => isNeeded[place]), harmonics };
}

/** Follows a sum from its last term to its first. Where it fails, so would the partial sums on the way, which it marks. */
function harmonicsAt(fixed: Ranges, root: number, isTried: Uint8Array): Harmonics | undefined {
  const { steps } = fixed.tape;
  const waves: Wave[] = [];
  let [base, offset] = [-1, ZERO];
  const include = (place: number, isNegated: boolean): boolean => {
    const term = steps[place].axes === 0 ? undefined : affineIn(fixed, place);
    const constant = term?.offset ?? fixed.ranges[place];
    offset = add(offset, isNegated ? negate(constant) : constant);
    if (!term) return true;
    const { node, operands } = steps[term.inner];
    if (node.kind !== "call" || (node.name !== "cos" && node.name !== "sin")) return false;
    const { inner, factor: rate, offset: phase } = affineIn(fixed, operands[0]);
    const weight = isNegated ? negate(term.factor) : term.factor;
    waves.push({ isSine: node.name === "sin", weight, rate, phase });
    if (base < 0) base = inner;
    return base === inner && [weight, rate, phase].every(({ low, high }) => high - low < Infinity);
  };
  if (!isLink(steps, root) || steps[root].operands.some((place) => steps[place].axes === 0)) return undefined;
  let place = root;
  for (; isLink(steps, place); place = steps[place].operands[0]) {
    isTried[place] = 1;
    if (!include(steps[place].operands[1], operatorOf(steps[place]) === "-")) return undefined;
  }
  const isWhole =
    include(place, false) && waves.length >= FEWEST_WAVES && offset.high - offset.low < Infinity;
  return isWhole ? { base, offset, sum: new WaveSum(waves) } : undefined;
}

/** A difference of what holds variables and what does not is that of a fit and its target. */
function isLink(steps: readonly Step[], place: number): boolean {
  const { axes, operands } = steps[place];
  const operator = operatorOf(steps[place]);
  if (axes === 0 || operator !== "-") return axes !== 0 && operator === "+";
  return steps[operands[0]].hasVariable === steps[operands[1]].hasVariable;
}

/** Takes off the outer operations with something that holds no index. */
function affineIn({ tape: { steps }, ranges }: Ranges, root: number): Affine {
  let [inner, factor, offset] = [root, ONE, ZERO];
  for (let operator = operatorOf(steps[inner]); operator; operator = operatorOf(steps[inner])) {
    const [a, b] = steps[inner].operands;
    const isLeft = steps[b].axes === 0;
    if (!isLeft && steps[a].axes !== 0) break;
    const other = ranges[isLeft ? b : a];
    if (operator === "*") factor = multiply(factor, other);
    else if (operator === "/" && isLeft) factor = divide(factor, other);
    else if (operator !== "+" && operator !== "-") break;
    else {
      offset = add(offset, multiply(factor, operator === "-" && isLeft ? negate(other) : other));
      if (operator === "-" && !isLeft) factor = negate(factor);
    }
    inner = isLeft ? a : b;
  }
  return { inner, factor, offset };
}

function operatorOf({ node }: Step) {
  return node.kind === "binary" ? node.operator : undefined;
}
