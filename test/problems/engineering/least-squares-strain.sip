# A least-squares line through microstrains, against pressures in pascals.
# optimum: 6.66666666667e-13
# gap: 0
# basis: the residuals of 0, 1, 4 about their line are 1/3, -2/3, 1/3
var a, b
minimize sum((a + b * (2e8 + 1e6*k) - 1e-6 * k^2)^2 for k in 0..2)
