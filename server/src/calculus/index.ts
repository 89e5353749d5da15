// Calculus on the graph: see docs/internals/calculus.md.

export { Accuracy, ProvableIntegrals, type Use } from "./accuracy";
export { adaptModel } from "./adapt-model";
export { differentiate, MAX_DERIVATIVE_ORDER } from "./derivative";
export { integrate, substitute } from "./integrator";
