// An integrand that is analytic around its interval, for all values of a few other indices and bounded variables: the
// points are chosen by a rigorous bound, so that the rule is exact to rounding.

import type { NodeId } from "../../expression/node";
import { interval, middleOf, type Interval } from "../../proof/arithmetic/interval";
import { Ellipses, partsOfBox } from "../enclosure/ellipses";
import type { Folding } from "../folding";
import { Rewriting } from "../rewriting";
import { rangeIn, type Setting } from "../setting";
import type { Curve } from "./curve";
import { pointsIn, type Panel } from "./gauss";
import type { Integrand } from "./integrand";
import { piecewiseIn } from "./knots";

/** As a share of the estimated integral of the modulus, which may be this many times too large. */
const [AIM, LEEWAY] = [1e-18, 100];
const [MOST_PANEL_POINTS, MOST_POINTS] = [48, 20_000];
/** Of a rule that is written out, beside its knots; and of one that rests on bounds, which the answer is mostly far within. */
const [MOST_WRITTEN_POINTS, MOST_POINTS_BY_BOUNDS] = [600, 40];
const DEEPEST_SPLIT = 9;
const MOST_KNOTS = 200;

/** A box of the other indices and the variables, with the integrand at its centre and its corners. */
interface Part {
  readonly sides: readonly Interval[];
  readonly curves: readonly Curve[];
  /** The least of their integrals of the modulus, 0 aside. */
  readonly size: number;
}

/** Undefined where the bound cannot be had with a moderate number of points. */
export function analyticPanels(g: Folding, integrand: Integrand, setting: Setting): Panel[] | undefined {
  const { wanted, outerIndices, variables, knots } = integrand;
  const { cuts } = knots;
  const outer = [...outerIndices, ...variables];
  const whole = outer.map((leaf) => rangeIn(g.graph, leaf, setting));
  const boxes = knots.unresolved.length === 0 && cuts.length <= MOST_KNOTS && partsOfBox(whole);
  if (!boxes) return undefined;
  const rough = cuts.slice(1).map((high, k) => ({ low: cuts[k], high, points: 20 }));
  const parts = boxes.map((sides): Part => {
    const curves = [middleOf, ({ low }: Interval) => low, ({ high }: Interval) => high]
      .slice(0, sides.length > 0 ? 3 : 1)
      .map((pick) => integrand.curveAt({ x: [], at: new Map(outer.map((id, k) => [id, pick(sides[k])])) }));
    return { sides, curves, size: leastSize(curves, rough) };
  });

  const panels: Panel[] = [];
  const mostWritten = variables.length > 0 ? MOST_POINTS_BY_BOUNDS : MOST_WRITTEN_POINTS;
  const mostPoints = outer.length === 0 ? MOST_POINTS : mostWritten + 20 * cuts.length;
  let points = 0;
  const cover = (bound: Ellipses, low: number, high: number, depth: number): boolean => {
    const needed = pointsFor(bound, parts, interval(low, high), wanted.high - wanted.low);
    if (needed <= MOST_PANEL_POINTS)
      return panels.push({ low, high, points: needed }) > 0 && (points += needed) <= mostPoints;
    const middle = low / 2 + high / 2;
    return (
      depth < DEEPEST_SPLIT && cover(bound, low, middle, depth + 1) && cover(bound, middle, high, depth + 1)
    );
  };
  for (const { low, high } of rough) {
    const formula = formulaAt(g, integrand, parts[0].curves[0], low / 2 + high / 2);
    const bound = new Ellipses(g.graph, formula, wanted.index, outer);
    const isCovered = cover(bound, low, high, 0);
    setting.spend?.(bound.work);
    if (!isCovered) return undefined;
  }
  setting.spend?.(pointsIn(panels) * parts.length * integrand.size);
  return parts.every(({ curves, size }) => size === 0 || size <= LEEWAY * leastSize(curves, panels))
    ? panels
    : undefined;
}

function leastSize(curves: readonly Curve[], panels: readonly Panel[]): number {
  const sizes = curves.map((curve) => curve.measure(panels).size).filter((size) => size !== 0);
  return sizes.length > 0 ? Math.min(...sizes) : 0;
}

/** The panel gets its share of the error by its length. */
function pointsFor(bound: Ellipses, parts: readonly Part[], side: Interval, length: number): number {
  const weights = parts.map(({ size }) => length / (side.high - side.low) / (AIM * size));
  const decays = bound.around(
    side,
    parts.map(({ sides }) => sides),
    weights,
  );
  return Math.min(
    ...decays.map(({ rho, factor }) => Math.max(2, Math.ceil(Math.log(factor) / (2 * Math.log(rho))))),
  );
}

/** The integrand with each of its piecewise nodes replaced by the piece that applies at a point. */
function formulaAt(g: Folding, { wanted }: Integrand, curve: Curve, at: number): NodeId {
  curve.valueAt(at);
  const formulas = new Map<NodeId, NodeId>();
  for (const { node, argument, at, formulaOf } of piecewiseIn(g, wanted.integrand, wanted.index)) {
    const written = g.graph.nodes[node];
    const isExtreme = written.kind === "binary";
    const value = isExtreme
      ? curve.valueOf(written.left) - curve.valueOf(written.right)
      : curve.valueOf(argument);
    if (!Number.isNaN(value)) formulas.set(node, formulaOf(at(value)));
  }
  const replace = (id: NodeId, rewritten: (id: NodeId) => NodeId) => {
    const formula = formulas.get(id) ?? id;
    return formula === id ? undefined : rewritten(formula);
  };
  return new Rewriting(g, replace).of(wanted.integrand);
}
