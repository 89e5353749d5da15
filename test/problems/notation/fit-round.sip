# The best polynomial for a special function.
# optimum: 0.05379027578
# basis: exchange method with SciPy on 40,001 points
var c[0..6]
let p(t) = sum(c[k] * chebyshev(k, (t - 1.0)/1.0) for k in 0..6)
minimize max(abs(p(t) - (abs(t - round(t)))) for t in [0, 2])
