// Spatial branch and bound on the variables: see docs/internals/global.md.

export { BranchAndBound, MOST_VARIABLES } from "./branch-and-bound";
export { confine, type Neighbourhood } from "./confinement";
export {
  boundOf,
  boundsOf,
  isBounded,
  withLevel,
  type Bounds,
  type Hint,
  type Inequality,
  type Program,
} from "./program";
export type { Box, Guide } from "./tightening";
