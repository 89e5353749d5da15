# The least damping that keeps a mount's amplification below 3.
# optimum: 10694.9481923
# gap: 0
# basis: the peak is 1 / (2 z sqrt(1 - z^2))
var c in [0, inf]
minimize c
subject to
  4e6 / sqrt((4e6 - 250*w^2)^2 + (c*w)^2) <= 3 for w in [0, 1000]
