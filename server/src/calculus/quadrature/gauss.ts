import type { Panel } from "../../expression/node";

export type { Panel };

/** The nodes in (−1, 1) and their weights. */
type Rule = readonly (readonly [node: number, weight: number])[];

const rules = new Map<number, Rule>();

/** Calls `visit` for each point of the panel. */
export function forEachPoint(panel: Panel, visit: (at: number, weight: number) => void): void {
  const { low, high, points, singularEnd } = panel;
  const radius = high / 2 - low / 2;
  if (!rules.has(points)) rules.set(points, legendreRule(points));
  for (const [node, weight] of rules.get(points)!) {
    const distance = (radius * (1 + node) ** 2) / 2;
    if (!singularEnd) visit(low / 2 + high / 2 + radius * node, radius * weight);
    else visit(singularEnd === "low" ? low + distance : high - distance, radius * (1 + node) * weight);
  }
}

export function pointsIn(panels: readonly Panel[]): number {
  return panels.reduce((sum, { points }) => sum + points, 0);
}

const NEWTON_STEPS = 6;

/** Newton's method on Legendre's polynomial, from the estimate of Abramowitz and Stegun 22.16.6. */
function legendreRule(n: number): Rule {
  const rule: [number, number][] = [];
  for (let k = 0; 2 * k < n; k++) {
    let x = 2 * k + 1 === n ? 0 : Math.cos((Math.PI * (k + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let step = 0; step <= NEWTON_STEPS; step++) {
      let [previous, value] = [1, x];
      for (let j = 1; j < n; j++)
        [previous, value] = [value, ((2 * j + 1) * x * value - j * previous) / (j + 1)];
      slope = (n * (previous - x * value)) / ((1 - x) * (1 + x));
      if (step < NEWTON_STEPS) x -= value / slope;
    }
    const weight = 2 / ((1 - x) * (1 + x) * slope * slope);
    rule[k] = [0 - x, weight];
    rule[n - 1 - k] = [x, weight];
  }
  return rule;
}
