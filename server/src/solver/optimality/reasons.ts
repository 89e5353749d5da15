import { MOST_COLUMNS } from "../../proof/optimality";

/** Why the optimum is not proved. */
export const REASONS = {
  off: "The proofs were turned off.",
  noAnswer: "There is no answer to bound.",
  notConvex: "The model is not known to be convex; the option global searches all of it.",
  stopped: "The solve was stopped before the bound was finished.",
  tooLarge: `The bound is limited to ${MOST_COLUMNS} variables, and to 1.5 million operations.`,
  rounding: "Rounding errors in double precision are as large as the gap, so it cannot be closed further.",
  noBound: "No bound could be verified; bounds on the variables, or a better-conditioned basis, may help.",
  noConflict: "The conflict could not be verified; bounds on the variables may help.",
  violated: "The point does not meet the constraints.",
  beyond: "The objective passes the bound, because the point uses the tolerance on the constraints.",
  betterPoint: "A better point exists, which the solver could not settle on.",
  open: "The bound could be brought no nearer; bounds on the variables, or a better-conditioned basis, may help.",
};
