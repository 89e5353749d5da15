import type { Graph } from "../../expression/graph";
import type { Integral, NodeId } from "../../expression/node";
import { ENTIRE, middleOf, type Interval } from "../../proof/arithmetic/interval";
import { Derivatives } from "../derivative";
import { Folding } from "../folding";
import { Curve } from "../quadrature/curve";
import { Integrand } from "../quadrature/integrand";
import { Steps } from "../steps";
import { aimFor, MOST_WORK, surroundingsOf } from ".";
import { Cells } from "./cells";

/** In steps of a tangent of plain arithmetic, about what each node of the integrand and its slopes costs. */
const COST_PER_NODE = 400;
const PIECES_PER_WEIGHT = 8;
/** As shares of the integral of the modulus: the aim, that where there are kinks, and that for a rule inside. */
const [AIM, AIM_WITH_KINKS, INNER_AIM] = [1e-12, 1e-10, 1e-9];

/** Encloses the integral of a convex function of the variables, and its gradient. At a kink that is a subgradient. */
export class IntegralTangent {
  private readonly g: Folding;
  private readonly integrand: Integrand;
  private readonly roots: NodeId[];
  private readonly steps: Steps;
  private readonly known = new Map<string, Interval[]>();

  constructor(
    graph: Graph,
    private readonly integral: Integral,
  ) {
    this.g = new Folding(graph);
    this.integrand = new Integrand(this.g, integral);
    const slopeBy = (variable: NodeId) => new Derivatives(this.g, variable, "any").of(integral.integrand, 1);
    this.roots = [integral.integrand, ...this.variables.map(slopeBy)];
    this.steps = new Steps(graph, this.roots);
  }

  /** The nodes of those that it depends on. */
  get variables(): readonly NodeId[] {
    return this.integrand.variables;
  }

  get cost(): number {
    return COST_PER_NODE * this.weight * this.steps.list.length;
  }

  /** Each piece of a spline or a table needs cells of its own. */
  private get weight(): number {
    return Math.ceil(this.integrand.knots.cuts.length / PIECES_PER_WEIGHT);
  }

  /** The value, and then the slope along each of the variables. */
  at(x: ArrayLike<number>, sideOf: (index: NodeId) => Interval): Interval[] {
    const sides = new Map(this.integrand.outerIndices.map((index) => [index, sideOf(index)]));
    const own = this.steps.list.flatMap(({ node }) => (node.kind === "variable" ? [x[node.id]] : []));
    const key = JSON.stringify([own, ...sides.values()]);
    if (!this.known.has(key)) this.known.set(key, this.enclose(x, sides));
    return this.known.get(key)!;
  }

  private enclose(x: ArrayLike<number>, sides: ReadonlyMap<NodeId, Interval>): Interval[] {
    const { g, integral, integrand, roots } = this;
    const sample = { x, at: new Map(Array.from(sides, ([index, side]) => [index, middleOf(side)])) };
    const curve = new Curve(this.steps, integral.integrand, integral.index, sample);
    const sizes = curve.sizesOf(roots, { ...integral, points: 20 + 2 * roots.length });
    if (!sizes.every(Number.isFinite)) return roots.map(() => ENTIRE);
    const share = integrand.knots.unresolved.length > 0 ? AIM_WITH_KINKS : AIM;
    const surroundings = surroundingsOf(g, integral, x, sides, { enough: INNER_AIM });
    const cells = new Cells(g, roots, [integral.index], integrand.knotsAt(sample), surroundings);
    const aims = sizes.map((size) => aimFor(size, share));
    return cells.integrate([], aims, MOST_WORK * this.weight).integrals.map(({ range }) => range);
  }
}
