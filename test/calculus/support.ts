import { expect } from "vitest";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { modelOf } from "../solver/support";

/** An expression of the index t and the variable x, as the analysis leaves it. */
export function written(expression: string, lets = "", interval = "[-1e4, 1e4]", bounds = "") {
  const model = modelOf(
    `var x ${bounds}\n${lets}\nminimize x\nsubject to\n${expression} <= x + t for t in ${interval}`,
  );
  const [{ sides, set }] = model.constraints;
  const { graph } = model;
  const valueAt = (t: number, node = sides[0].node, x = 1) =>
    evaluateOver(graph, [node], set.axes, [x], new Float64Array([t]))[0][0];
  return { model, graph, node: sides[0].node, axes: set.axes, index: graph.index(0), valueAt };
}

export function expectNear(actual: number, expected: number, share = 1e-13, scale = Math.abs(expected)) {
  expect(Math.abs(actual - expected), `${actual} is not ${expected}`).toBeLessThanOrEqual(share * scale);
}
