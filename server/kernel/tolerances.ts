// What the kernel and the sparse solver both hold an answer to. Both compile this file, and an exponent makes a number an f64.

/** The solver aims at this share of the tolerance, which leaves the rest for the proof's overestimate. */
export const AIM = 0.25;
/** At the default tolerance of 1e-8, the residual aimed at is 1e-8 and the one accepted is 1e-6. */
export const ACCEPTED_STATIONARITY = 1e2;
/** Rounding keeps the residual of an ill-conditioned problem from falling much below this. */
export const LEAST_STATIONARITY = 1e-10;
/** A run that can get no further is accepted with this many times the duality gap that it aimed at. */
export const ACCEPTED_GAP = 4e1;
/** Where a function's terms vanish, they are taken to have this share of its usual size. */
export const VANISHING = 1e-6;
