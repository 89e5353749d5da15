// An unbounded set becomes a stretch up to a horizon, searched in the logarithm, and the limit at infinity.

import { Algebra } from "../../expression/algebra";
import type { Graph } from "../../expression/graph";
import { keyOfSet, type NodeId } from "../../expression/node";
import { STEADY, compareGrowth } from "../../proof/sets/expansion";
import { isUnbounded, originOf, raysOf, sharesOf, type Ray } from "../../proof/sets/kinds";
import { substituted } from "../../proof/sets/substitution";
import { Terms } from "../../proof/sets/terms";
import type { Requirement } from "../problem";
import { Refusal } from "../refusal";
import { Leads, type Lead } from "../sets/growth";
import { changed, genericNear, requirementOf, type Change, type Image, type Variables } from "../sets/image";
import type { Plan } from "../sets/plan";
import { scalesOf, type Scales } from "../sets/scales";
import { padded } from "./assemble";

/** The horizon is this many times the largest scale. What lies beyond it is left to the limit and to the proof. */
const HORIZON = 1e6;
/** The limit stands for the points this many horizons out, where a finite one is needed. */
const BEYOND = 1e4;
/** Growth is divided out from this many times the largest scale, so that nearer points keep their tolerance. */
export const UNWEIGHTED = 4;
/** A violation further out has this many times as many turns of a sine searched, at most. */
const MORE_WAVES = 32;

/** An image in which the index at `place` is the distance along a ray. */
interface Cone {
  readonly image: Image;
  readonly place: number;
  readonly scales: Scales;
}

export class UnboundedSets {
  /** Whether a limit rests on a sign that the bounds do not settle. */
  isLocal = false;
  private readonly graph: Graph;
  private readonly reference: Float64Array;
  private readonly cones = new Map<Image, Cone[]>();

  constructor(
    private readonly variables: Variables,
    private readonly plan: Plan,
    images: readonly Image[],
  ) {
    this.graph = variables.graph;
    this.reference = padded(plan.reference, variables.lower.length, 0);
    for (const image of images)
      this.cones.set(
        image,
        raysOf(image.set.axes).map((ray) => this.coneOf(image, ray)),
      );
  }

  /** `isWeighted` divides each function by its growth, and adds its limit. */
  requirementsOf(image: Image, isWeighted: boolean): Requirement[] {
    const cones = this.cones.get(image) ?? [];
    return cones.length === 0
      ? [requirementOf(image)]
      : cones.flatMap((cone) => this.rewrite(cone, isWeighted));
  }

  private coneOf(image: Image, { place, sign }: Ray): Cone {
    const g = new Algebra(this.graph);
    const { axes } = image.set;
    refuseRules(this.graph, image, place);
    const distance = this.graph.index(axes[place].id);
    const written = g.scale(sign, g.shift(distance, -originOf(axes[place])));
    const changes = new Map<number, Change>();
    axes.forEach((axis, k) => {
      if (!isUnbounded(axis)) return;
      const [index, origin] = [this.graph.index(axis.id), originOf(axis)];
      const forward = g.shift(k === place ? g.scale(sign, index) : g.times(index, distance), origin);
      if (k === place) changes.set(k, { low: 0, high: Infinity, forward, backward: written });
      else changes.set(k, { ...sharesOf(axis), forward, backward: g.over(g.shift(index, -origin), written) });
    });
    const cone = changed(this.graph, image, changes);
    const scales = scalesOf(this.graph, [cone.node, ...cone.set.cuts], cone.set.axes, place, this.reference);
    return { image: cone, place, scales };
  }

  private rewrite(cone: Cone, isWeighted: boolean): Requirement[] {
    const { graph, variables } = this;
    const g = new Algebra(graph);
    const { image, place, scales } = cone;
    const { axes } = image.set;
    const { written } = image.origin;
    const leads = new Leads({ ...variables, axes }, axes[place], genericNear(variables, this.reference));
    const lead = leads.of(image.node);
    const grows = lead !== undefined && compareGrowth(lead, STEADY) > 0;

    const found = this.plan.distances.get(keyOfSet(written.set)) ?? [];
    const distances = [...this.distancesOf(cone), ...found];
    const wanted = UNWEIGHTED * Math.max(0, ...found);
    const utmost = Math.min(scales.beforeOverflow, MORE_WAVES * scales.beforeWaves);
    const most = Math.min(utmost, Math.max(scales.beforeWaves, wanted));
    const far = Math.min(UNWEIGHTED * Math.max(...distances), most);
    const near = Math.min(...distances, far);
    // The body of a maximum cannot be divided, so its growth is cut short instead.
    const isCutShort = grows && written.epigraph !== undefined;
    const horizon = Math.min(most, far * (isCutShort ? HORIZON ** (1 / Math.max(1, lead.power)) : HORIZON));

    const distance = graph.index(axes[place].id);
    const divisor = isWeighted && grows && !isCutShort ? weightOf(g, distance, lead, far) : g.number(1);
    const node = g.over(image.node, divisor);
    const forward = g.scale(near, g.call("sinh", distance));
    const backward = g.call("asinh", g.scale(1 / near, distance));
    const change = { low: 0, high: Math.asinh(horizon / near), forward, backward };
    const origin = { ...image.origin, ray: { place, near, far, horizon, utmost } };
    const weight = graph.substitute(divisor, new Map([[distance, forward]]));
    const stretch = requirementOf(
      changed(graph, { ...image, node, origin: { ...origin, weight } }, new Map([[place, change]])),
    );
    const limit = isWeighted && lead && this.limitOf({ ...image, origin }, place, leads, horizon);
    if (!limit) return [stretch];
    this.isLocal ||= leads.isLocal;
    return [stretch, grows ? { ...limit, epigraph: undefined } : limit];
  }

  /** A function without a scale of its own, such as a polynomial, takes those of the model's other sets. */
  private distancesOf({ scales }: Cone): number[] {
    if (scales.distances.length > 0) return scales.distances;
    const all = [...this.cones.values()].flat().flatMap((cone) => cone.scales.distances);
    return all.length > 0 ? all : [1];
  }

  /** That the leading coefficient is at most 0, which every feasible point meets. */
  private limitOf(
    { node, set, origin }: Image,
    place: number,
    leads: Leads,
    horizon: number,
  ): Requirement | undefined {
    const { graph } = this;
    const coefficient = leads.coefficientOf(node);
    const terms = new Terms(graph, [set.axes[place]]);
    const cuts = set.cuts.filter((cut) => terms.isFree(cut));
    if (
      coefficient === undefined ||
      set.cuts.some((cut) => !terms.isFree(cut) && leads.signOf(leads.of(cut)) >= 0)
    )
      return undefined;
    if (coefficient === node || (graph.valueOf(coefficient) ?? 1) <= 0) return undefined;
    const distance = new Map([[graph.index(set.axes[place].id), graph.constant(BEYOND * horizon)]]);
    // Sines stay in the coefficient. They come back to each of their values again and again, so any stretch of them counts.
    const phases = terms.isFree(coefficient) ? [] : [{ ...set.axes[place], high: horizon }];
    return requirementOf({
      node: graph.binary("+", coefficient, graph.constant(this.plan.margins.get(coefficient) ?? 0)),
      set: { axes: set.axes.toSpliced(place, 1, ...phases), cuts },
      origin: {
        ...origin,
        role: "limit",
        subject: coefficient,
        indices: substituted(graph, origin.indices, distance),
        inverse: [],
      },
    });
  }
}

/** No fixed rule of quadrature stays accurate all the way out. */
function refuseRules(graph: Graph, { node, set, origin }: Image, place: number): void {
  if (graph.integrals.size === 0) return;
  const terms = new Terms(graph, [set.axes[place]]);
  const rules = graph.reach([node, ...set.cuts]).filter((id) => graph.integrals.has(id));
  if (rules.every((id) => terms.isFree(id))) return;
  const message = `An integral here depends on ${set.axes[place].name}, which has no end; write it in closed form, or give the interval an end.`;
  throw new Refusal("unbounded-integral", message, { position: origin.written.position });
}

/** About 1 up to `far`, and then growing as the lead does. */
function weightOf(g: Algebra, distance: NodeId, { rate, power }: Lead, far: number): NodeId {
  const algebraic = g.power(g.shift(g.power(g.scale(1 / far, distance), 2), 1), Math.max(0, power) / 2);
  return rate > 0
    ? g.times(algebraic, g.shift(g.call("exp", g.scale(rate, g.shift(distance, -far))), 1))
    : algebraic;
}
