# The best polynomial for a special function.
# optimum: 0.001428190184
# basis: exchange method with SciPy on 40,001 points
var c[0..6]
let p(t) = sum(c[k] * chebyshev(k, (t - 1.5)/1.5) for k in 0..6)
minimize max(abs(p(t) - (re(sqrt(1 + 1i*t)) + im(log(2 + exp(1i*t))) + abs(sin(t + 1i)))) for t in [0, 3])
