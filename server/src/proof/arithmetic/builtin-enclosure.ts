import type { ModelFunction } from "./function-models";
import type { RangeFunction } from "./function-ranges";
import { ENTIRE, intersect, middleOf, type Interval } from "./interval";
import type { Series } from "./series";
import { radiusOf } from "./taylor";

/** How the proof bounds a built-in function. */
export interface BuiltinEnclosure {
  /** Encloses the values at those points of an interval where the function is defined. */
  readonly range: RangeFunction;
  readonly model: ModelFunction;
  /** Whether the function may run off to infinity somewhere in `a`. */
  readonly hasPole?: (a: Interval) => boolean;
  /** Set where its one pole is at the lower edge of its domain, and it falls to minus infinity there. */
  readonly fallsAtPole?: true;
  /** Encloses the arguments at which the value is in an interval, if those form one. */
  readonly preimage?: (values: Interval) => Interval | undefined;
  /** The middle one of the places in `a` where the function changes from one formula to another. */
  readonly breakIn?: (a: Interval) => Break | undefined;
}

export interface Break {
  readonly at: number;
  /** How many such places the interval holds. */
  readonly count: number;
  /** For a rising function that jumps there, its values on either side. */
  readonly jump?: readonly [below: number, above: number];
}

/** The range that a series shows, for a function whose values all lie in `image`. */
export function rangeBySeries(series: Series, a: Interval, image = ENTIRE): Interval {
  if (!(a.high - a.low < Infinity)) return image;
  return intersect(series(middleOf(a), radiusOf(a)).range, image) ?? image;
}
