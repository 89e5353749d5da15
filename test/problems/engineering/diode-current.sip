# The saturation current of a diode, fitted in amperes with no start.
# optimum: 0
# basis: the curve is of the fitted form
# gap: 1e-11
var Is, n
minimize max(abs(Is * exp(n * v) - 2e-12 * exp(v / 0.0388)) for v in [0.5, 0.8])
