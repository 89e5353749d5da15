// What ten times the size costs the sparse models.
import { rounded } from "./lib/figures.mjs";
import { SPARSE, largeModel, solveAlone } from "./lib/large-models.mjs";

export function measure() {
  return SPARSE.map(largeModel).flatMap((model) => {
    const [usual, larger] = [1, 10].map((factor) => solveAlone(model, { n: factor * model.n }));
    const figure = (what, field, unit, atMost) => ({
      name: `${model.name} at ten times the size: ${what}`,
      value: larger[field] / usual[field],
      unit: "×",
      atMost,
      note: `${rounded(larger[field])} ${unit}`,
    });
    return [figure("time", "seconds", "s", 20), figure("memory", "megabytes", "MB", 10)];
  });
}
