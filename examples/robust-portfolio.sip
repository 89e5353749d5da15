# Robust portfolio: the best return in any scenario
#
# Each of 150 assets may miss its expected return,
# and the more it promises, the more it may miss.
# They will not all go wrong at once: the misses,
# each in units of its spread, stay inside a ball.
# Choose the holdings whose worst return is highest.
# The figures are those of Ben-Tal and Nemirovski.

param n = 150
param caution = 1.5 in [0.1, 3]
param mean[i in 1..n] = 1.15 + 0.05*i/n
param spread[i in 1..n] =
  0.05/(3*n) * sqrt(2*i*n*(n + 1))

var share[1..n] in [0, 1] start 1/n

# `u` is an array of indices, one for each asset.
maximize min(
  sum((mean[i] + spread[i]*u[i]) * share[i]
    for i in 1..n)
  for u[1..n] in [-3, 3] where norm(u) <= caution)

subject to
  invested: sum(share) == 1

show expected: dot(mean, share)
plot share
