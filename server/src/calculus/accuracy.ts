// How far the rules of a model are from its integrals at one x: estimated for the solver, and bounded for the proof.

import { NO_INDICES, type Axis, type IndexSet, type Integral, type NodeId } from "../expression/node";
import type { Model, Written } from "../model/model";
import { axesOfSuprema } from "./adapt-model";
import { ruleError, type RuleError } from "./enclosure";
import { Folding } from "./folding";
import { asPiecewise } from "./pieces";
import { Curve } from "./quadrature/curve";
import { FULL_ACCURACY, Integrand } from "./quadrature/integrand";
import { nodesOf, Rewriting } from "./rewriting";
import { axisOf, samplesIn, sidesOf } from "./setting";
import { Steps } from "./steps";

/** A rule, where it stands. */
export interface Use {
  readonly integral: Integral;
  readonly axes: readonly Axis[];
  /** The place of its constraint in the model; null for the objective. */
  readonly position: number | null;
}

export interface Estimate {
  /** As a share of the integral of the modulus; infinite where the integral seems to have no value. */
  readonly error: number;
  /** Whether the integrand jumps at a place that moves with the variables. The rule's slope is then wrong. */
  readonly hasMovingJump: boolean;
}

/** A bound above this share of the integral of the modulus is of no use to a proof. */
const USELESS = 1e-8;
/** Across this share of the interval, a change by this share of the integrand's mean is a jump. */
const [JUMP_WIDTH, JUMP_HEIGHT] = [1e-11, 1e-5];

/** An adaptive quadrature that stays off by this share is taken to diverge. */
const DIVERGENT = 1e-5;
/** A rule is checked at other samples than it was chosen at. */
const FRESH_SAMPLES = 100;

const known = new WeakMap<Model, Accuracy>();

export class Accuracy {
  readonly uses: Use[] = [];
  private readonly g: Folding;
  private readonly innerAxes: readonly Axis[];
  private readonly bounds = new Map<Use, RuleError & { readonly x: string }>();

  private constructor(private readonly model: Model) {
    const { graph, objective, constraints } = model;
    this.g = new Folding(graph);
    this.innerAxes = axesOfSuprema(graph);
    const seen = new Set<string>();
    const note = (sides: readonly Written[], set: IndexSet, position: number | null) => {
      for (const use of this.usesIn(
        sides.map(({ node }) => node),
        set,
        position,
      )) {
        const { sum, integrand } = use.integral;
        const key = `${sum} ${integrand} ${graph.hasIndex(sum) ? JSON.stringify(set.axes) : ""}`;
        if (!seen.has(key)) this.uses.push(use);
        seen.add(key);
      }
    };
    constraints.forEach(({ sides, set }, position) => note(sides, set, position));
    note([objective], NO_INDICES, null);
  }

  static of(model: Model): Accuracy {
    if (!known.has(model)) known.set(model, new Accuracy(model));
    return known.get(model)!;
  }

  /** The best that is known of a rule's error. An estimate may miss a narrow peak, and a bound may be loose. */
  check(use: Use, x: ArrayLike<number>, shouldStop?: () => boolean): Estimate & Pick<RuleError, "cuts"> {
    const { error, least, size, cuts } = this.bound(use, x, shouldStop);
    const estimate = this.estimate(use, x);
    const hasMovingJump =
      estimate.hasMovingJump || (this.mayJump(use) && this.estimate(use, this.model.start).hasMovingJump);
    if (least > 10 * estimate.error * size) return { error: Math.min(least / size, 1), hasMovingJump, cuts };
    return { error: error < estimate.error * size ? error / size : estimate.error, hasMovingJump };
  }

  private mayJump({ integral }: Use): boolean {
    return this.g.graph.reach([integral.integrand]).some((id) => asPiecewise(this.g, id)?.mayJump);
  }

  /** By an adaptive quadrature of its own at samples of the other indices, and so for the rules inside it. */
  private estimate({ integral, axes }: Pick<Use, "integral" | "axes">, x: ArrayLike<number>): Estimate {
    const { g } = this;
    const integrand = new Integrand(g, integral);
    const { outerIndices, knots } = integrand;
    const sum = new Steps(g.graph, [integral.sum]);
    const jumps = knots.unresolved.filter(({ mayJump, argument }) => mayJump && g.graph.degree(argument) > 0);
    const { index, low, high } = integral;
    let [miss, size, hasMovingJump] = [0, 0, false];
    const sides = sidesOf(g.graph, outerIndices, axes, x);
    for (const sample of sides ? samplesIn(outerIndices, sides, x, FRESH_SAMPLES) : []) {
      const curve = integrand.curveAt(sample);
      const { measures, excess } = integrand.compute(curve);
      const [exact] = measures;
      const value = new Curve(sum, integral.sum, undefined, sample).valueOf(integral.sum);
      // Where the rule has no value either, the sample is outside the set, or the solver has met the fault.
      if (!Number.isFinite(value) && !Number.isFinite(exact.value)) continue;
      const doubt = excess * FULL_ACCURACY < DIVERGENT ? excess * FULL_ACCURACY * exact.size : Infinity;
      miss = Math.max(miss, Math.abs(value - exact.value) - 8 * exact.noise + doubt);
      size = Math.max(size, exact.size);
      const step = JUMP_WIDTH * (high - low);
      hasMovingJump ||= integrand
        .searchedCuts(curve, jumps)
        .some(
          (at) =>
            Math.abs(curve.valueAt(at + step) - curve.valueAt(at - step)) * (high - low) >
            JUMP_HEIGHT * exact.size,
        );
    }
    const axis = axisOf(g.graph, index, integral);
    const inner = this.rulesIn([integral.integrand]).map((integral) =>
      this.estimate({ integral, axes: [axis, ...axes] }, x),
    );
    return {
      error: Math.max(miss === 0 ? 0 : miss / size || Infinity, ...inner.map(({ error }) => error)),
      hasMovingJump: hasMovingJump || inner.some((each) => each.hasMovingJump),
    };
  }

  /** Rigorous. That of a rule without variables, on a set that does not move, holds for every x. */
  bound(use: Use, x: ArrayLike<number>, shouldStop?: () => boolean): RuleError {
    const { integral, axes } = use;
    const moves = this.g.graph.degree(integral.integrand) > 0 || axes.some(({ ends }) => ends);
    const key = moves ? this.model.start.map((_, i) => x[i]).join() : "";
    if (this.bounds.get(use)?.x !== key)
      this.bounds.set(use, { ...ruleError(this.g, integral, axes, x, { shouldStop }), x: key });
    return this.bounds.get(use)!;
  }

  usesIn(roots: readonly NodeId[], set = NO_INDICES, position: number | null = null): Use[] {
    const axes = [...set.axes, ...this.innerAxes];
    return this.rulesIn([...roots, ...nodesOf(set)]).map((integral) => ({ integral, axes, position }));
  }

  /** With those in the sets of suprema. */
  private rulesIn(roots: readonly NodeId[]): Integral[] {
    const { graph } = this.g;
    return graph.reach(roots).flatMap((id) => {
      const node = graph.nodes[id];
      return node.kind === "supremum" ? this.rulesIn(nodesOf(node.set)) : (graph.integrals.get(id) ?? []);
    });
  }
}

/** Expressions of a model, or of a rewriting of it, in a form for which a proof at `x` is one of the integrals. */
export class ProvableIntegrals {
  /** False once a rule has been left as it is, because its error could not be bounded closely. */
  areEnclosed: boolean;
  private readonly rewriting?: Rewriting;

  constructor(model: Model, x: ArrayLike<number>, shouldStop?: () => boolean) {
    const { graph } = model;
    this.areEnclosed = !graph.hasUnprovedConstant;
    if (graph.integrals.size === 0) return;
    const accuracy = Accuracy.of(model);
    const g = new Folding(graph);
    this.rewriting = new Rewriting(g, (id, rewritten) => {
      const [node, integral] = [graph.nodes[id], graph.integrals.get(id)];
      if (!integral || node.kind !== "binary") return undefined;
      const uses = accuracy.uses.filter(
        (use) => use.integral.sum === integral.sum && use.integral.integrand === integral.integrand,
      );
      const bounds = uses.map((use) => accuracy.bound(use, x, shouldStop));
      if (uses.length > 0 && bounds.every(({ error, size }) => error <= USELESS * size + 2 ** -400))
        return g.plus(rewritten(node.left), graph.uncertainty(Math.max(...bounds.map(({ error }) => error))));
      this.areEnclosed = false;
      return id;
    });
  }

  of(node: NodeId): NodeId {
    return this.rewriting?.of(node) ?? node;
  }

  ofSet(set: IndexSet): IndexSet {
    return this.rewriting?.ofSet(set) ?? set;
  }
}
