import type { NodeId } from "../../expression/node";
import { dependentsOf } from "../dependence";
import type { Folding } from "../folding";
import { asPiecewise, breakpointsOf, type Piecewise } from "../pieces";
import type { Wanted } from "./rule";

/** Where an integrand changes its formula. */
export interface Knots {
  /** The places that are numbers, rising, with the ends of the interval. */
  readonly cuts: readonly number[];
  /** Those of them at which it may jump. */
  readonly jumps: ReadonlySet<number>;
  /** The nodes whose places move, or can only be searched for. */
  readonly unresolved: readonly Piecewise[];
}

export function knotsOf(g: Folding, wanted: Wanted): Knots {
  const { graph } = g;
  const { integrand, index } = wanted;
  const found: number[] = [];
  const jumps = new Set<number>();
  const unresolved: Piecewise[] = [];
  for (const piecewise of piecewiseIn(g, integrand, index)) {
    const cuts = breakpointsOf(g, piecewise, index, wanted)?.cuts.map((cut) => graph.valueOf(cut));
    if (!cuts?.every((cut) => cut !== undefined)) unresolved.push(piecewise);
    else {
      for (const cut of cuts) found.push(cut);
      for (const cut of piecewise.mayJump ? cuts : []) jumps.add(cut);
    }
  }
  return { cuts: withCuts([wanted.low, wanted.high], found), jumps, unresolved };
}

/** The nodes of `root` whose formula depends on the index, innermost first. */
export function piecewiseIn(g: Folding, root: NodeId, index: NodeId): Piecewise[] {
  return [...dependentsOf(g.graph, root, index)]
    .flatMap((id) => asPiecewise(g, id) ?? [])
    .filter(({ argument }) => dependentsOf(g.graph, argument, index).size > 0);
}

/** Adds those of `more` that lie between the first and the last cut. Cuts within rounding of each other are one. */
export function withCuts(cuts: readonly number[], more: readonly number[]): number[] {
  const [low, high] = [cuts[0], cuts[cuts.length - 1]];
  const areApart = (a: number, b: number) => b - a > 8 * Number.EPSILON * Math.max(-a, b);
  const all = [low];
  for (const cut of [...cuts, ...more].filter(Number.isFinite).sort((a, b) => a - b))
    if (areApart(all[all.length - 1], cut) && areApart(cut, high)) all.push(cut);
  return [...all, high];
}
