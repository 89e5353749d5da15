export { resultOfUnread } from "./outcome/result";
export type { SolveHooks } from "./run";
export { solveModel } from "./solve";
export { PAPER_LEVELS, sweepModel } from "./sweep";
export { sweepLevels } from "./sweep-levels";
export { OptimalValue, type Slope } from "./sensitivities";
export { startingFrom } from "./warm-start";
