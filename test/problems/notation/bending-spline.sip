# The spline of least bending between clamped ends.
# optimum: 12
# basis: closed form
var c[1..10]
let y(t) = bspline(c, 3, t)
minimize integral(y''(t)^2 for t in [0, 1])
subject to
  [y(0), y'(0), y(1), y'(1)] == [0, 0, 1, 0]
  y'(t) <= 2 for t in [0, 1]
