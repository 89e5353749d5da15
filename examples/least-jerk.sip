# Least jerk: the smoothest move from rest to rest
#
# Jerk, the third derivative, is what shakes a
# machine. The smoothest move of all peaks at a
# speed of 1.875; this one must stay under 1.6.

param n = 9 in 7..15
param top_speed = 1.6 in [1.55, 1.9]

var c[0..n]
let x(t) = sum(c[k] * bernstein(n, k, t)
  for k in 0..n)

minimize integral(x'''(t)^2 for t in [0, 1])

subject to
  begin: [x(0), x'(0), x''(0)] == [0, 0, 0]
  end: [x(1), x'(1), x''(1)] == [1, 0, 0]
  speed: x'(t) <= top_speed for t in [0, 1]

show push: max(abs(x''(t)) for t in [0, 1])

plot x(t), x'(t) for t in [0, 1]
