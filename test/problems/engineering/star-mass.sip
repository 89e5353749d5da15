# The least central mass, in kilograms, that holds a disc turning at 220 km/s.
# optimum: 1.81300569374e+41
# gap: 0
# basis: v^2 r / G at the rim
var M
minimize M
subject to
  6.674e-11 * M / r^2 >= 220e3^2 / r for r in [3e19, 2.5e20]
