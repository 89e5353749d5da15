# The slowest throw that clears a wall 30 m away and 16 m high.
# optimum: 22.1472345904
# gap: 0
# basis: v^2 = g (h + sqrt(h^2 + d^2))
var v in [1, inf]
var a in [0.1, 1.5]
minimize v
subject to
  x * tan(a) - 9.81 * x^2 / (2 * v^2 * cos(a)^2) >= 16 * x / 30 for x in [1, 30]
