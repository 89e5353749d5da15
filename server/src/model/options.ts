export interface Options {
  /** The framework. */
  method: "reduction" | "discretization";
  /** The solver for one grid. */
  inner: "sqp" | "norm-relaxed";
  refine: "adaptive" | "uniform";
  /** Steps per index in the first grid; chosen from the model when absent. */
  q?: number;
  /** The largest violation allowed, in the constraint's own units. */
  tolerance: number;
  starts: number;
  seed: number;
  /** Whether to prove feasibility on the whole index set, and to bound the optimum of a convex model. */
  certify: boolean;
  /** Whether to search the whole of a nonconvex model by branch and bound. */
  global: boolean;
  /** How near the bound on the optimum must come, relative to the objective. */
  gap: number;
  /** Whether to measure the derivative of the optimum by each param. */
  sensitivities: boolean;
  /** Seconds. */
  timeout: number;
}

export type OptionName = keyof Options;

export type OptionSpec = { readonly help: string } & (
  | { readonly type: "choice"; readonly choices: Readonly<Record<string, string>> }
  | { readonly type: "integer" | "number"; readonly minimum: number; readonly maximum: number }
  | { readonly type: "boolean" }
);

export const DEFAULT_OPTIONS: Readonly<Options> = {
  method: "reduction",
  inner: "sqp",
  refine: "adaptive",
  tolerance: 1e-8,
  starts: 1,
  seed: 0,
  certify: true,
  global: false,
  gap: 1e-6,
  sensitivities: false,
  timeout: 60,
};

/** The one definition from which flags, settings, completion and checks are derived. */
export const OPTION_SPECS: Readonly<Record<OptionName, OptionSpec>> = {
  method: {
    help: "The framework that handles the continuum.",
    type: "choice",
    choices: {
      reduction: "Two-phase local reduction: one grid, then Newton steps that follow the maximisers.",
      discretization: "Discretization: solve on finer and finer grids.",
    },
  },
  inner: {
    help: "The solver for one grid.",
    type: "choice",
    choices: {
      sqp: "Sequential quadratic programming with exact second derivatives.",
      "norm-relaxed": "The paper's Algorithm A, a method of feasible directions.",
    },
  },
  refine: {
    help: "How discretization refines its grid.",
    type: "choice",
    choices: {
      adaptive: "Add the continuum's local maximisers as well.",
      uniform: "Only double the grid, as the paper's experiment does.",
    },
  },
  q: {
    help: "Steps per index in the first grid; chosen from the model unless set.",
    type: "integer",
    minimum: 1,
    maximum: 4_000_000,
  },
  tolerance: {
    help: "The largest violation allowed, in the constraint's own units.",
    type: "number",
    minimum: 1e-16,
    maximum: 1,
  },
  starts: {
    help: "The number of seeded starts for a nonconvex model; the best result wins.",
    type: "integer",
    minimum: 1,
    maximum: 100_000,
  },
  seed: { help: "The seed of the extra starts.", type: "integer", minimum: 0, maximum: 2 ** 32 - 1 },
  certify: { help: "Prove feasibility on the whole index set.", type: "boolean" },
  global: { help: "Search the whole of a nonconvex model by branch and bound.", type: "boolean" },
  gap: {
    help: "How near the bound on the optimum must come, relative to the objective.",
    type: "number",
    minimum: 1e-15,
    maximum: 1,
  },
  sensitivities: { help: "Measure the derivative of the optimum by each param.", type: "boolean" },
  timeout: { help: "The time limit, in seconds.", type: "number", minimum: 0.001, maximum: 1e9 },
};

export function isOptionName(name: string): name is OptionName {
  return Object.hasOwn(OPTION_SPECS, name);
}

/** Why `value` will not do for the option, or undefined where it will. */
export function optionFault(name: OptionName, value: unknown): string | undefined {
  const spec = OPTION_SPECS[name];
  if (spec.type === "boolean")
    return typeof value === "boolean" ? undefined : `${name} must be true or false`;
  if (spec.type === "choice") {
    const known = typeof value === "string" && Object.hasOwn(spec.choices, value);
    return known ? undefined : `${name} must be ${Object.keys(spec.choices).join(" or ")}`;
  }
  const whole = spec.type === "integer";
  const inRange = typeof value === "number" && value >= spec.minimum && value <= spec.maximum;
  if (inRange && (!whole || Number.isInteger(value))) return undefined;
  return `${name} must be a ${whole ? "whole " : ""}number from ${spec.minimum} to ${spec.maximum}`;
}

/** Later layers win: settings, then the file, then the choice for one run. */
export function resolveOptions(...layers: Partial<Options>[]): Options {
  const options: Options & Record<string, unknown> = { ...DEFAULT_OPTIONS };
  for (const layer of layers) {
    for (const name in layer)
      if (isOptionName(name) && layer[name] !== undefined) options[name as string] = layer[name];
  }
  return options;
}
