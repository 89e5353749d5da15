# Robust portfolio: the best return in any scenario
#
# Two uncertain factors, the market and interest
# rates, move the returns of five assets. Both may
# go wrong, but not both to the full: together they
# stay inside the unit disc. Choose the holdings
# whose worst return is highest. The figures are
# synthetic.

# Bonds, utilities, banks, technology and gold, in
# per cent a year.
param expected = [3.5, 6, 8, 11, 2.5]
param market = [0.5, 4, 8, 13, -2]
param rates = [-3, -2.5, 4, -3, -1.5]
param n = length(expected)

var share[1..n] in [0, 0.4] start 1/n

let returns(u, v) = expected + u*market + v*rates

# `where` cuts the disc out of the square.
maximize min(dot(share, returns(u, v))
  for u in [-1, 1], v in [-1, 1]
  where u^2 + v^2 <= 1)

subject to
  invested: sum(share) == 1
