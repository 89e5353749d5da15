# Enclosing ellipse: the least area around a curve
#
# An ellipse is the set of points that some affine
# map sends into the unit disc. The more the map
# enlarges areas, the smaller the ellipse: its area
# is pi / (a*c).

var a, c in [0.01, 10] start 0.2
var b, shift[1..2]
let A = [[a, b], [0, c]]

# The outline to enclose, a synthetic one.
let x(t) = 2*cos(t) + 0.4*cos(3*t) + 0.3*sin(2*t)
let y(t) = sin(t) + 0.3*cos(2*t) + 0.5*cos(t)

# Maximising a*c would do, but its logarithm makes
# the model convex.
maximize log(a) + log(c)

subject to
  inside: norm(A*[x(t), y(t)] - shift) <= 1
    for t in [0, 2*pi]

show area: pi / (a*c)

# The unit circle, mapped back.
let ey(t) = (sin(t) + shift[2]) / c
let ex(t) = (cos(t) + shift[1] - b*ey(t)) / a

plot shapes: y(t) against x(t) for t in [0, 2*pi]
plot shapes: ey(t) against ex(t) for t in [0, 2*pi]
