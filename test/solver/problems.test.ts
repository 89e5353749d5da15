import { describe, expect, test } from "vitest";
import { evaluateOver } from "../../server/src/wasm/evaluate";
import { modelOf, problemsIn, seeded, solve } from "./support";

/** The largest violation at random points, from the model as written rather than as the solver rewrote it. */
function sampledViolation(text, variables) {
  const { graph, constraints } = modelOf(text);
  const x = Object.values(variables)
    .flat(Infinity)
    .flatMap((value) => (typeof value === "number" ? value : [value.re, value.im]));
  const random = seeded(1);
  let worst = 0;
  for (const { sides, relations, set } of constraints) {
    const draws = random.list(set.axes.length > 0 ? 2000 : 1, () =>
      set.axes.map(({ low, high }) => random.between(low, high)),
    );
    const points = Float64Array.from(draws.flat());
    const values = evaluateOver(graph, [...sides.map(({ node }) => node), ...set.cuts], set.axes, x, points);
    draws.forEach((_, i) => {
      if (values.slice(sides.length).some((cut) => cut[i] > 0)) return;
      relations.forEach((relation, k) => {
        const gap = values[k][i] - values[k + 1][i];
        worst = Math.max(worst, relation === "<=" ? gap : relation === ">=" ? -gap : Math.abs(gap));
      });
    });
  }
  return worst;
}

describe.each(["reduction", "discretization"])("%s", (method) => {
  describe.each(["collection", "applications", "traps", "notation"])("%s", (folder) => {
    test.each(problemsIn(folder))("$name", ({ text, notes }) => {
      const result = solve(text, { method, starts: Number(notes.starts ?? 1), timeout: 1000 });
      expect(result.status, result.message).toBe(notes.status ?? "optimal");
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
      if (notes.status) return;

      const optimum = Number(notes.optimum);
      const isMinimax = /^m..imize m..\(.* for /m.test(text) && optimum !== 0;
      const gap = 1e-6 * Math.abs(optimum) + Number(notes.gap ?? (isMinimax ? 1e-12 : 1e-8));
      const worseBy = (/^maximize/m.test(text) ? -1 : 1) * (result.objective - optimum);
      expect(worseBy).toBeLessThanOrEqual(gap);
      // A reference from another solver is only an upper bound, and may be beaten by a little.
      expect(-worseBy).toBeLessThanOrEqual(notes.basis === "closed form" ? gap : 100 * gap);
      expect(result.certificate.verdict, result.certificate.reason).toBe("proved");
      expect(result.certificate.bound).toBeGreaterThanOrEqual(result.violation);
      expect(sampledViolation(text, result.variables)).toBeLessThanOrEqual(1e-8);
    });
  });
});
