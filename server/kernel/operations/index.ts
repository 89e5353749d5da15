// server/src/wasm/records.ts says what each takes and replies.

export { fitPoints, solveOnPoints } from "./exchange";
export { evaluate } from "./expressions";
export { judgeOptimality, slopesAt, testCurvature } from "./optimality";
export { adoptSizes, calibrate, separate } from "./search";
export { isSetback, solveGrid, solveReduced } from "./solve";
