# The best polynomial for a special function.
# optimum: 0.001644870514
# basis: exchange method with SciPy on 40,001 points
var c[0..5]
let p(t) = sum(c[k] * chebyshev(k, (t - 2.5)/1.5) for k in 0..5)
minimize max(abs(p(t) - (diff(lgamma(t), t))) for t in [1, 4])
