# The best line for a quadratic dispersion over the C band, in hertz.
# optimum: 0.968
# gap: 0
# basis: Chebyshev: a (b - a)^2 / 8
var a, b
minimize max(abs(4e-25 * (f - 193e12)^2 - a - b*f) for f in [191.7e12, 196.1e12])
