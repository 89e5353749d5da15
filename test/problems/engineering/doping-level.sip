# The least doping, per cubic metre, that keeps a depletion layer within 100 nm.
# optimum: 7.40074906367e+23
# gap: 0
# basis: the largest voltage decides
var N in [0, inf]
minimize N
subject to
  sqrt(2 * 1.04e-10 * (0.7 + V) / (1.602e-19 * N)) <= 1e-7 for V in [0, 5]
