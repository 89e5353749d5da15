# The least launch energy that carries a tonne to the Moon's distance.
# optimum: 6.15278058208e+10
# gap: 0
# basis: the potential rises all the way
var v in [0, inf]
minimize 500 * v^2
subject to
  v^2 / 2 >= 3.986e14 * (1 / 6.371e6 - 1 / r) for r in [6.371e6, 3.844e8]
