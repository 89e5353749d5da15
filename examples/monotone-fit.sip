# Monotone fit: a tone curve that never turns back
#
# The best polynomial fit to an S-shaped curve
# overshoots and wiggles, which in a tone curve
# makes a brighter input come out darker. Asking for
# a slope that is nowhere negative is a semi-
# infinite constraint. Delete it to see its cost.

param n = 7 in 2..15
param steepness = 12 in [2, 30]

var c[0..n]

let f(t) = 1 / (1 + exp(-steepness * (t - 0.4)))
let p(t) = sum(c[k] * bernstein(n, k, t)
  for k in 0..n)

minimize max(abs(p(t) - f(t)) for t in [0, 1])

subject to
  rising: p'(t) >= 0 for t in [0, 1]

  # A rising curve stays in [0, 1] if its ends do.
  black: p(0) >= 0
  white: p(1) <= 1

plot p(t), f(t) for t in [0, 1]
