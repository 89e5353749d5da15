# The best polynomial for a special function.
# optimum: 0.0006404762964
# basis: exchange method with SciPy on 40,001 points
var c[0..6]
let p(t) = sum(c[k] * chebyshev(k, (t - 3.0)/3.0) for k in 0..6)
minimize max(abs(p(t) - (integral(sinc(s) for s in [0, t]))) for t in [0, 6])
