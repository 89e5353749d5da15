// Operation by operation, a norm is the root of a sum and looks concave. As a whole it is convex, and has tangents.

import { vectorOf } from "../../expression/buffers";
import { NONLINEAR } from "../../expression/graph";
import type { Interval } from "../arithmetic/interval";
import { addDown, addUp, multiplyUp } from "../arithmetic/rounding";
import { areConvex } from "../convexity";
import { Tangents } from "../optimality/tangent";
import type { Plane } from "./linearizer";
import type { Bounds, Inequality, Program } from "./program";
import { DECIMAL_ERROR } from "./ranges";

export class ConvexPlanes {
  private constructor(private readonly tangents: Tangents) {}

  /** Undefined unless the inequality is convex, and more than a quadratic. */
  static of({ graph, lower, upper }: Program, { node, set }: Inequality): ConvexPlanes | undefined {
    if (graph.degree(node) < NONLINEAR || !areConvex(graph, [{ node, set }], lower, upper)) return undefined;
    return new ConvexPlanes(new Tangents({ graph, axes: set.axes }, node, new Map(), undefined));
  }

  /** The tangent at x, which is in the box. */
  at(x: readonly number[], point: readonly Interval[], { lower, upper }: Bounds): Plane | undefined {
    const { tangents } = this;
    tangents.moveTo(x, point);
    const tangent = tangents.tangent(vectorOf(x));
    if (!tangent) return undefined;
    const slopes = x.map(() => 0);
    let constant = -tangent.slack;
    tangents.columns.forEach((i, k) => {
      const slope = (slopes[i] = tangent.slopes[k]);
      const doubt = multiplyUp(tangent.radii[k], addUp(upper[i], -lower[i]));
      const height = addUp(multiplyUp(slope, x[i]), DECIMAL_ERROR * Math.abs(slope * x[i]));
      constant = addDown(constant, -addUp(height, doubt));
    });
    return { slopes, constant };
  }
}
