# Enclosing ellipse: the least area around a closed curve
#
# An ellipse is the set of points that some affine map sends into the unit disc.
# The more the map enlarges areas, the smaller the ellipse: its area is
# pi / (a*c).

# The map takes (x, y) to (a*x + b*y - u, c*y - v).
var a, c in [0.01, 10] start 0.2
var b, u, v

# The outline to enclose, a synthetic one.
let x(t) = 2*cos(t) + 0.4*cos(3*t) + 0.3*sin(2*t)
let y(t) = sin(t) + 0.3*cos(2*t) + 0.5*cos(t)

# Maximising a*c would do, but its logarithm makes the model convex.
maximize log(a) + log(c)

subject to
  inside: (a*x(t) + b*y(t) - u)^2 + (c*y(t) - v)^2 <= 1
    for t in [0, 2*pi]
