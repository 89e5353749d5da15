# The gap, in metres, for a micromirror on a plate that warms unevenly.
# optimum: 1.04e-7
# gap: 0
# basis: the hottest point of the plate
var gap
minimize gap
subject to
  gap >= 2.6e-6 * 4e-4 * (85 + 15 * sin(pi*x / 4e-4) * sin(pi*y / 2e-4)) for x in [0, 4e-4], y in [0, 2e-4]
