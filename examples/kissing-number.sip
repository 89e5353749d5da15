# Kissing number: at most 240 spheres can touch one in eight dimensions
#
# Delsarte's bound. Seen from the central sphere, any two others are at least 60
# degrees apart, so the cosine t of their angle lies in [-1, 1/2]. Take
# f = 1 + a combination of Gegenbauer polynomials with no negative weight. If f
# is nowhere positive on that interval, there are at most f(1) spheres. The E8
# lattice has 240, so the bound is exact.

param dimension = 8
param degree = 6

var weight[1..degree] >= 0

# The Gegenbauer polynomial of degree k, scaled to 1 at t = 1, as a
# hypergeometric series.
let ratio(k, i) = (i - k) * (i + k + dimension - 2) / ((i + 1) * (i + (dimension - 1)/2))
let gegenbauer(k, t) = sum(prod(ratio(k, i) for i in 0..j-1) * ((1 - t)/2)^j for j in 0..k)

let f(t) = 1 + sum(weight[k] * gegenbauer(k, t) for k in 1..degree)

minimize f(1)

subject to
  apart: f(t) <= 0 for t in [-1, 0.5]
