# The largest dose, in kilograms, whose concentration stays below a limit.
# optimum: 1.26992084157e-7
# gap: 0
# basis: the peak of Bateman's function
var D
maximize D
subject to
  D / 0.04 * 4/3 * (exp(-1e-4 * t) - exp(-4e-4 * t)) <= 2e-6 for t in [0, 86400]
