# Quiet speed: a search of the whole range
#
# A fan shakes its frame most near five resonances.
# Its speed drifts by a few turns a second, so a
# narrow dip is of no use. Which setting shakes
# least in the worst case? The data are synthetic.

# Without this line the solver stops in the dip
# nearest to the start, where it shakes 1.5 times
# as much. With it, the best dip is proved best.
options global = true

param drift = 2 in [0.5, 6]
param resonance = [18, 31, 40, 63, 77]
param strength = [3, 1, 0.8, 0.6, 0.5]

var speed in [20, 80] start 35

let shaking(s) = sum(
  strength[k] * (s/resonance[k])^2
  / abs(1 - (s/resonance[k])^2 + 0.04i)
  for k in 1..5
)

minimize max(
  shaking(speed + u) for u in [-drift, drift]
)

plot shaking(s) for s in [20, 80]
