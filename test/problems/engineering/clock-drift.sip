# The best straight line through a drift, over an hour of Unix time.
# optimum: 0.00162
# basis: Chebyshev: a (b - a)^2 / 8
# gap: 1e-8
var a, b
minimize max(abs(1e-9 * (t - 1.7e9)^2 - a - b*t) for t in [1.7e9, 1.7e9 + 3600])
