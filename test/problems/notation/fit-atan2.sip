# The best polynomial for a special function.
# optimum: 0.006564710864
# basis: exchange method with SciPy on 40,001 points
var c[0..7]
let p(t) = sum(c[k] * chebyshev(k, (t - 0.0)/2.5) for k in 0..7)
minimize max(abs(p(t) - (atan2(sin(t), 0.5 + cos(t)) + hypot(t, 1))) for t in [-2.5, 2.5])
