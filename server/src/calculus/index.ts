// Calculus on the graph: see docs/internals/calculus.md.

export { Accuracy, ProvableIntegrals, type Use } from "./accuracy";
export { adaptModel } from "./adapt-model";
export { differentiate, limitOf, MAX_DERIVATIVE_ORDER } from "./derivative";
export { IntegralTangent } from "./enclosure/tangent";
export { axisOf } from "./setting";
export { integrate, substitute } from "./integrator";
