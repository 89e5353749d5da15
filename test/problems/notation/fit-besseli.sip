# The best polynomial for a special function.
# optimum: 0.0004980008493
# basis: exchange method with SciPy on 40,001 points
var c[0..7]
let p(t) = sum(c[k] * chebyshev(k, (t - 3.0)/3.0) for k in 0..7)
minimize max(abs(p(t) - (besseli(1, t) * exp(-t))) for t in [0, 6])
