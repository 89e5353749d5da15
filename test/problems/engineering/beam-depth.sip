# The shallowest steel beam of a given width that carries a uniform load, in metres and pascals.
# optimum: 0.11741905315
# gap: 0
# basis: the bending moment peaks at w L^2 / 8
var h in [0, inf]
minimize h
subject to
  12e3 * x * (6 - x) / 2 <= 235e6 * 0.1 * h^2 / 6 for x in [0, 6]
