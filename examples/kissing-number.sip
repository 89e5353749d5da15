# Kissing number: 240 spheres in eight dimensions
#
# Delsarte's bound on how many spheres can touch
# one. Seen from it, any two others are at least 60
# degrees apart, so the cosine t of their angle lies
# in [-1, 1/2]. Take f = 1 + a combination of
# Gegenbauer polynomials with no negative weight. If
# f is nowhere positive on that interval, there are
# at most f(1) spheres. The E8 lattice has 240, so
# the bound is exact.

param d = 8 in 3..12  # the dimension
param n = 6 in 6..12  # the degree

var weight[1..n] >= 0

# The Gegenbauer polynomial of degree k, scaled to 1
# at t = 1, as a hypergeometric series.
let rising(a, j) = gamma(a + j) / gamma(a)
let G(k, t) = sum(binomial(k, j) * ((t - 1)/2)^j
  * rising(k + d - 2, j) / rising((d - 1)/2, j)
  for j in 0..k)

let f(t) = 1 + dot(weight, [G(k, t) for k in 1..n])

minimize f(1)

subject to
  apart: f(t) <= 0 for t in [-1, 0.5]

# It touches 0 at the angles of the lattice.
plot f(t) for t in [-1, 0.5]
