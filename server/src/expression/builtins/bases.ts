import type { Algebra } from "../algebra";
import { memberName } from "../names";
import type { NodeId } from "../node";
import type { Builtin } from "./builtin";

/**
 * Gegenbauer's polynomial Cₙ^λ, scaled to be 1 at 1, where `weight` is 2λ. Weight 0 gives Chebyshev's polynomials and
 * weight 1 Legendre's, and a derivative is a multiple of the one of degree n − 1 whose weight is 2 more.
 */
export function gegenbauer(degree: number, weight: number, x: number): number {
  if (degree <= 0) return 1;
  let value = x;
  for (let n = 1, previous = 1; n < degree; n++) {
    const next = x * value + (n / (n + weight)) * (x * value - previous);
    previous = value;
    value = next;
  }
  return value;
}

export function gegenbauerNode(g: Algebra, degree: number, weight: number, a: NodeId): NodeId {
  if (degree > 2) return g.call(memberName("gegenbauer", degree, weight), a);
  // Written out, these are known to be affine or quadratic.
  if (degree < 2) return g.power(a, degree);
  return g.shift(g.scale(1 + 1 / (1 + weight), g.power(a, 2)), -1 / (1 + weight));
}

export function gegenbauerMember(degree: number, weight: number): Builtin {
  const first = (degree * (degree + weight)) / (weight + 1);
  const second = (first * (degree - 1) * (degree + weight + 1)) / (weight + 3);
  return {
    help: "An orthogonal polynomial.",
    value: (a) => gegenbauer(degree, weight, a),
    slope: (a) => first * gegenbauer(degree - 1, weight + 2, a),
    curvature: (a) => second * gegenbauer(degree - 2, weight + 4, a),
    derivative: (g, a) => g.scale(first, gegenbauerNode(g, degree - 1, weight + 2, a)),
    degree,
  };
}

/**
 * The B-spline numbered `place` from 0, on the knots 0, 1, ..., `spans`, of which the first and the last are repeated.
 * The pieces at the ends carry on beyond them.
 */
export class BSpline {
  constructor(
    readonly degree: number,
    readonly spans: number,
    readonly place: number,
  ) {}

  /** Its support runs from knot 0 to knot degree + 1. */
  knot(k: number): number {
    return Math.min(Math.max(this.place + k - this.degree, 0), this.spans);
  }

  spanOf(u: number): number {
    return Math.min(Math.max(Math.floor(u), 0), this.spans - 1);
  }

  /** The knot at which a span begins. */
  knotOf(span: number): number {
    return span + this.degree - this.place;
  }

  /** The recurrence of Cox and de Boor. */
  value(u: number): number {
    const { degree } = this;
    const first = this.knotOf(this.spanOf(u));
    if (first < 0 || first > degree) return 0;
    const row = new Array<number>(degree + 1).fill(0);
    row[first] = 1;
    for (let p = 1; p <= degree; p++) {
      for (let k = 0; k + p <= degree; k++) {
        const rising = row[k] && (row[k] * (u - this.knot(k))) / (this.knot(k + p) - this.knot(k));
        const end = this.knot(k + p + 1);
        row[k] = rising + (row[k + 1] && (row[k + 1] * (end - u)) / (end - this.knot(k + 1)));
      }
    }
    return Number.isNaN(u) ? NaN : row[0];
  }

  /** The derivative, as a weighted sum of B-splines of the next lower degree. */
  slopeTerms(weight = 1): { weight: number; spline: BSpline }[] {
    const { degree, spans, place } = this;
    return [0, 1].flatMap((k) => {
      const width = this.knot(k + degree) - this.knot(k);
      const spline = new BSpline(degree - 1, spans, place + k - 1);
      return width > 0 ? [{ weight: ((k === 0 ? weight : -weight) * degree) / width, spline }] : [];
    });
  }

  /** The polynomial of one span. The recurrence runs on coefficients, in powers of the distance from its start. */
  pieceNode(g: Algebra, u: NodeId, span: number): NodeId {
    const { degree } = this;
    const ramp = (factor: number[], from: number, to: number) => {
      const slope = from === to ? 0 : 1 / (to - from);
      return factor.map((c, j) => slope * (c * (span - from) + (j > 0 ? factor[j - 1] : 0)));
    };
    const powers = [...Array(degree + 1).keys()];
    const rows = powers.map((k) => powers.map((j) => Number(j === 0 && k === this.knotOf(span))));
    for (let p = 1; p <= degree; p++) {
      for (let k = 0; k + p <= degree; k++) {
        const falling = ramp(rows[k + 1], this.knot(k + p + 1), this.knot(k + 1));
        rows[k] = ramp(rows[k], this.knot(k), this.knot(k + p)).map((c, j) => c + falling[j]);
      }
    }
    const offset = g.shift(u, -span);
    return rows[0].reduceRight((sum, c) => g.shift(g.times(sum, offset), c), g.number(0));
  }

  node(g: Algebra, u: NodeId): NodeId {
    const { degree, spans, place } = this;
    if (degree > 0) return g.call(memberName("bspline", degree, spans, place), u);
    const [zero, one] = [g.number(0), g.number(1)];
    const untilEnd = place === spans - 1 ? one : g.ifNegative(g.shift(u, -place - 1), one, zero);
    return place === 0 ? untilEnd : g.ifNegative(g.shift(u, -place), zero, untilEnd);
  }
}

export function bsplineMember(degree: number, spans: number, place: number): Builtin {
  const spline = new BSpline(degree, spans, place);
  const first = spline.slopeTerms();
  const second = first.flatMap(({ weight, spline }) => spline.slopeTerms(weight));
  const sumOf = (terms: typeof first) => (a: number) =>
    terms.reduce((sum, { weight, spline }) => sum + weight * spline.value(a), 0);
  return {
    help: "A B-spline.",
    value: (a) => spline.value(a),
    slope: sumOf(first),
    curvature: sumOf(second),
    derivative: (g, a) => g.sum(first.map(({ weight, spline }) => g.scale(weight, spline.node(g, a)))),
    ...(degree === 1 && { kink: (g, a) => g.call("sin", g.scale(Math.PI, a)) }),
    pieces: {
      at: (a) => Math.min(Math.max(spline.spanOf(a), spline.knot(0) - 1), spline.knot(degree + 1)),
      startOf: (span) => span,
      formulaOf: (g, a, span) => spline.pieceNode(g, a, span),
    },
    degree,
  };
}
