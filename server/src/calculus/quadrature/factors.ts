// A function of the index alone that is analytic around a panel, such as the target of a least-squares fit, is a
// polynomial there up to rounding. With a modulus of at most M within the ellipse of ρ, it is within 2M·ρ⁻ᵈ/(ρ − 1) of one
// of degree d: Trefethen, Approximation Theory and Approximation Practice, theorem 8.2.

import type { Graph } from "../../expression/graph";
import type { NodeId } from "../../expression/node";
import { Ellipses } from "../enclosure/ellipses";
import { Steps } from "../steps";
import { Curve } from "./curve";

/** Gives, for a panel, a degree at which each of the factors is a polynomial up to rounding; or else infinity. */
export function degreeOfFactors(
  graph: Graph,
  factors: readonly NodeId[],
  index: NodeId,
): (low: number, high: number) => number {
  const all = factors.map((factor) => ({
    ellipses: new Ellipses(graph, factor, index, []),
    curve: new Curve(new Steps(graph, [factor]), factor, index, { x: [], at: new Map() }),
  }));
  return (low, high) => {
    let most = 0;
    for (const { ellipses, curve } of all) {
      const mean = curve.measure([{ low, high, points: 4 }]).size / (high - low);
      const degrees = ellipses
        .around({ low, high }, [[]])
        .map(
          ({ rho, modulus }) => Math.log((4 * modulus) / ((rho - 1) * Number.EPSILON * mean)) / Math.log(rho),
        );
      if (!((most = Math.max(most, Math.ceil(Math.min(...degrees)))) < Infinity)) return Infinity;
    }
    return most;
  };
}
