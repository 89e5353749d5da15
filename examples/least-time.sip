# Least time: the quickest move from rest to rest
#
# A carriage follows a polynomial from 0 to 1, with
# limits on its speed and its acceleration. They
# hold for as long as the move lasts, so the end of
# the interval is the very variable to minimise.

param top_speed = 0.8 in [0.5, 1.2]

var T in [0.5, 10] start 4
var c[2..5]

let x(t) = sum(c[k] * t^k for k in 2..5)

minimize T

subject to
  arrives: x(T) == 1
  stops: x'(T) == 0
  force: abs(x''(t)) <= 1 for t in [0, T]
  speed: x'(t) <= top_speed for t in [0, T]

plot x(t), x'(t), x''(t) for t in [0, T]
