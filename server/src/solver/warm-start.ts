import type { Model } from "../model/model";
import { flatten, partsOf } from "../model/point";
import type { Result } from "../model/result";

/** Each variable that still has its name and size starts from its earlier value, moved inside its present bounds. */
export function startingFrom(model: Model, variables: Result["variables"]): Model {
  const { lower, upper } = model;
  const start = [...model.start];
  model.variables.forEach(({ name, first }, k) => {
    const values = Object.hasOwn(variables, name) ? flatten(variables[name]).flatMap(partsOf) : [];
    const end = model.variables[k + 1]?.first ?? start.length;
    if (values.length !== end - first || !values.every(Number.isFinite)) return;
    for (let i = first; i < end; i++) start[i] = Math.min(Math.max(values[i - first], lower[i]), upper[i]);
  });
  return { ...model, start };
}
