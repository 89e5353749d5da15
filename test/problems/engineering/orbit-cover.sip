# The smallest circle about Mars's orbit, in metres.
# optimum: 2.279e+11
# gap: 0
# basis: the semi-major axis
var x, y, R
minimize R
subject to
  sqrt((2.279e11 * (cos(u) - 0.0934) - x)^2 + (2.269e11 * sin(u) - y)^2) <= R for u in [0, 2*pi]
