# Path clearance: missing obstacles at every instant
#
# A vehicle goes from (0, 0) to (10, 0) as t runs
# from 0 to 1. Checking its distance from the
# obstacles only at waypoints lets it cut corners
# between them; here it is checked for every t. The
# layout is synthetic.

param n = 8
param centre = [[3, -0.3], [7, 1.9]]
param radius = 1.4 in [0.5, 2]

# The model is not convex: the start decides on
# which side each obstacle is passed. Add
# `options starts = 20` to look at other routes.
var a[k in 1..n] start if(k == 1, 0.5, 0)

# Every sine vanishes at both ends, so the path
# starts and ends where it should.
let y(t) = sum(a[k] * sin(k*pi*t) for k in 1..n)
let r(t) = [10*t, y(t)]

# The smoothest ride has the least acceleration.
minimize integral(norm(r''(t))^2 for t in [0, 1])

subject to
  # One constraint per obstacle j, over all t.
  clear: norm(r(t) - centre[j, 1..2]) >= radius
    for j in 1..2, t in [0, 1]

show length: integral(norm(r'(t)) for t in [0, 1])

# Plots with one label share a figure.
plot route: y(t) against 10*t for t in [0, 1]
plot route: centre[j, 2] + radius*sin(s)
  against centre[j, 1] + radius*cos(s)
  for j in 1..2, s in [0, 2*pi]
