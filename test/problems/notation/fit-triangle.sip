# The best polynomial for a special function.
# optimum: 0.06916446108
# basis: exchange method with SciPy on 40,001 points
var c[0..8]
let p(t) = sum(c[k] * chebyshev(k, (t - 0.5)/2.0) for k in 0..8)
minimize max(abs(p(t) - (abs(mod(t, 2) - 1))) for t in [-1.5, 2.5])
