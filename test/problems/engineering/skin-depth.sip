# The thinnest copper foil that is five skin depths thick over a band.
# optimum: 1.03144191705e-5
# gap: 0
# basis: the lowest frequency decides
var d
minimize d
subject to
  exp(-d / sqrt(1.68e-8 / (pi * f * 4e-7 * pi))) <= exp(-5) for f in [1e9, 4e10]
