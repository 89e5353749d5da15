# The best polynomial for a special function.
# optimum: 0.001867125183
# basis: exchange method with SciPy on 40,001 points
var c[0..6]
let p(t) = sum(c[k] * chebyshev(k, (t - 1.05)/0.95) for k in 0..6)
minimize max(abs(p(t) - (acosh(1 + t) + atanh(t/3) + expm1(t))) for t in [0.1, 2])
