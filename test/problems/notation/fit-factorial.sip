# The best polynomial for a special function.
# optimum: 0.0009026311183
# basis: exchange method with SciPy on 40,001 points
var c[0..5]
let p(t) = sum(c[k] * chebyshev(k, (t - 1.5)/1.5) for k in 0..5)
minimize max(abs(p(t) - (factorial(t) / binomial(4, 2))) for t in [0, 3])
