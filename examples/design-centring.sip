# Design centring: the largest disc inside a shape
#
# A part works if its two dimensions (s, t) lie in a
# shape between a parabola and two lines. Choose the
# nominal design, and the largest error in any
# direction that it can bear. The shape is that of
# Stein and Still.

var cs, ct in [-2, 2] start 0.5
var r in [0.01, 2] start 0.2

let fault(s, t) =
  max(-s - t^2, s/4 + t - 3/4, -t - 1)

maximize pi*r^2

# The variables in the `where` make the set move.
subject to
  works: fault(s, t) <= 0
    for s in [-5, 5], t in [-5, 5]
    where (s - cs)^2 + (t - ct)^2 <= r^2

plot shape: ct + r*sin(a) against cs + r*cos(a)
  for a in [0, 2*pi]
plot shape: t against -t^2 for t in [-1, 1]
plot shape: t against 3 - 4*t for t in [-1, 1]
plot shape: -1 against s for s in [-1, 7]
