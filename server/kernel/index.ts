// All that the host can call. An operation takes vectors and numbers, replies with a vector, and keeps nothing.
// Its `code` is a problem, and its `sizes` are what `calibrate` made of that.

export { mark, release } from "./arena";
export { evaluate, isConvexAt } from "./operations/expressions";
export { judgeOptimality, slopesAt, testCurvature } from "./operations/optimality";
export { calibrate, survey } from "./operations/search";
export { isSetback, solveGrid, solveReduced } from "./operations/solve";
export { blank } from "./vectors";
