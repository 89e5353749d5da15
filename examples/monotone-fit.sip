# Monotone fit: a polynomial tone curve that never turns back
#
# The best polynomial fit to an S-shaped curve overshoots and wiggles, which in
# a tone curve makes a brighter input come out darker. Asking for a slope that
# is nowhere negative is a semi-infinite constraint. Delete it to see what it
# costs.

param degree = 7

var c[0..degree]

let target(t) = 1 / (1 + exp(-12 * (t - 0.4)))
let p(t) = sum(c[k] * t^k for k in 0..degree)
let slope(t) = sum(k * c[k] * t^(k-1) for k in 1..degree)

minimize max(abs(p(t) - target(t)) for t in [0, 1])

subject to
  rising: slope(t) >= 0 for t in [0, 1]

  # A rising curve stays within [0, 1] if its two ends do.
  black: p(0) >= 0
  white: p(1) <= 1

plot p(t), target(t) for t in [0, 1]
