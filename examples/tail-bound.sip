# Tail bound: how likely can a large value be?
#
# All that is known of a random number is its mean,
# 0, and its variance, 1. A parabola that is never
# below 0, and never below 1 from `level` on, has an
# expected value above the chance of passing that
# level. The lowest one gives Cantelli's bound.

param level = 2 in [0.5, 5]

var c[0..2]

let q(t) = c[0] + c[1]*t + c[2]*t^2

minimize c[0] + c[2]

subject to
  floor: q(t) >= 0 for t in [-inf, inf]
  tail: q(t) >= 1 for t in [level, inf]

show cantelli: 1 / (1 + level^2)
plot q(t), if(t >= level, 1, 0) for t in [-3, 5]
