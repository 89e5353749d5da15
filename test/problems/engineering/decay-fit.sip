# An exponential decay with a lifetime in nanoseconds, fitted with no start.
# optimum: 0
# basis: the curve is of the fitted form
# gap: 1e-4
var A, k
minimize max(abs(A * exp(-k*t) - 4e4 * exp(-t / 2.6e-8)) for t in [0, 1e-7])
