# The best polynomial for a special function.
# optimum: 0.003418475861
# basis: exchange method with SciPy on 40,001 points
var c[0..10]
let p(t) = sum(c[k] * chebyshev(k, (t - 4.0)/4.0) for k in 0..10)
minimize max(abs(p(t) - (besselj(0, t) + besselj(3, 2*t))) for t in [0, 8])
