# The least second moment of area that keeps a cantilever's deflection below 2 mm.
# optimum: 1.07142857143e-4
# gap: 0
# basis: the tip deflects by P L^3 / (3 E I)
var J in [0, inf]
minimize J
subject to
  5e3 * x^2 * (9 - x) / (6 * 210e9 * J) <= 2e-3 for x in [0, 3]
