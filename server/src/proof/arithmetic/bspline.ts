import { BSpline } from "../../expression/builtins/bases";
import type { BuiltinEnclosure } from "./builtin-enclosure";
import { ENTIRE, exactly, intersect, interval, middleOf, type Interval } from "./interval";
import { UNIT, addUp } from "./rounding";
import {
  add,
  constant,
  coordinate,
  fromInterval,
  multiply,
  radiusOf,
  scale,
  shift,
  type TaylorModel,
} from "./taylor";

const ZERO = constant(0);

export function bsplineEnclosure(degree: number, spans: number, place: number): BuiltinEnclosure {
  const spline = new BSpline(degree, spans, place);
  const [start, end] = [spline.knot(0), spline.knot(degree + 1)];
  const vanishesOn = ({ low, high }: Interval) => (start > 0 && high <= start) || (end < spans && low >= end);
  /** The first and the last of the knots strictly inside an interval at which the formula changes. */
  const knotsIn = ({ low, high }: Interval) => [
    Math.max(Math.floor(low) + 1, start, 1),
    Math.min(Math.ceil(high) - 1, end, spans - 1),
  ];

  /** The polynomial of the middle span, and what the knots add to it. */
  function model(a: TaylorModel, range: Interval): TaylorModel {
    if (vanishesOn(range)) return ZERO;
    if (!(range.high - range.low < Infinity)) return fromInterval(ENTIRE);
    // Rounding may put the middle of a tiny interval on its upper end, and so into the next span.
    const span = Math.min(
      spline.spanOf(middleOf(range)),
      spline.spanOf(Math.max(Math.ceil(range.high) - 1, range.low)),
    );
    const [first, last] = knotsIn(range);
    let error = 0;
    // The leading coefficient of each piece is at most 2^degree, and only that changes at a knot.
    for (let knot = first; knot <= last; knot++)
      error += 2 * (2 * (knot > span ? addUp(range.high, -knot) : addUp(knot, -range.low))) ** degree;
    return shift(pieceModel(spline, span, a), 0, error);
  }

  return {
    range(a) {
      if (vanishesOn(a)) return exactly(0);
      const isInside = (start > 0 || a.low >= 0) && (end < spans || a.high <= spans);
      const image = isInside ? interval(0, 1) : ENTIRE;
      return intersect(model(coordinate(0, middleOf(a), radiusOf(a)), a).range, image) ?? image;
    },
    model,
    breakIn(a) {
      const [first, last] = knotsIn(a);
      return first <= last ? { at: (first + last) >> 1, count: last - first + 1 } : undefined;
    },
  };
}

/** The recurrence of Cox and de Boor, for the polynomial of one span. */
function pieceModel(spline: BSpline, span: number, u: TaylorModel): TaylorModel {
  const { degree } = spline;
  const row = Array.from({ length: degree + 1 }, (_, k) => (k === spline.knotOf(span) ? constant(1) : ZERO));
  /** `factor` times the line that is 0 at one knot and 1 at another. */
  const ramp = (factor: TaylorModel, from: number, to: number) => {
    if (factor === ZERO) return ZERO;
    const slope = 1 / (spline.knot(to) - spline.knot(from));
    return multiply(factor, scale(shift(u, -spline.knot(from)), slope, UNIT * Math.abs(slope)));
  };
  for (let p = 1; p <= degree; p++) {
    for (let k = 0; k + p <= degree; k++) {
      const [rising, falling] = [ramp(row[k], k, k + p), ramp(row[k + 1], k + p + 1, k + 1)];
      row[k] = rising === ZERO ? falling : falling === ZERO ? rising : add(rising, falling);
    }
  }
  return row[0];
}
