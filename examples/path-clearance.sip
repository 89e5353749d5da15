# Path clearance: a smooth path that misses two obstacles at every instant
#
# A vehicle goes from (0, 0) to (10, 0) as t runs from 0 to 1. Checking its
# distance from the obstacles only at waypoints lets it cut corners between
# them; here it is checked for every t. The layout is synthetic.

param n = 8
param centre_x = [3, 7]
param centre_y = [-0.3, 1.9]
param radius = 1.4

# The model is not convex: the start decides on which side each obstacle is
# passed. Add `options starts = 20` to look at the other routes.
var a[k in 1..n] start if(k == 1, 0.5, 0)

# Every sine vanishes at both ends, so the path starts and ends where it should.
let x(t) = 10*t
let y(t) = sum(a[k] * sin(k*pi*t) for k in 1..n)

# In proportion to the integral of the squared sideways acceleration.
minimize sum(k^4 * a[k]^2 for k in 1..n)

subject to
  # One constraint per obstacle j, each over all instants t.
  clear: (x(t) - centre_x[j])^2 + (y(t) - centre_y[j])^2 >= radius^2
    for j in 1..2, t in [0, 1]

plot y(t) for t in [0, 1]
