# The best polynomial for a special function.
# optimum: 0.01063547513
# basis: exchange method with SciPy on 40,001 points
var c[0..5]
let p(t) = sum(c[k] * chebyshev(k, (t - 0.0)/1.0) for k in 0..5)
minimize max(abs(p(t) - (sign(t) * t^2)) for t in [-1, 1])
