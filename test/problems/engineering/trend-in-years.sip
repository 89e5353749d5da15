# The best straight line through a quadratic trend, with the calendar year as the index.
# optimum: 5.4
# gap: 0
# basis: Chebyshev: a (b - a)^2 / 8
var a, b
minimize max(abs(315 + 0.8*(y - 1960) + 0.012*(y - 1960)^2 - a - b*y) for y in [1960, 2020])
