# The paper's P1: an optimum that no grid reaches
#
# Problem P1 of Xu Qing-juan and Jian Jin-bao, "Two
# algorithm frameworks based on discretization
# method and local reduction for semi-infinite
# programming", Journal of Mathematics, 2018, no. 5.
# It is due to Hettich and Zencke.
#
# The optimum is 1, at x = 0. The worst w moves with
# x and slips between grid points, so every uniform
# grid reports less: 0.995 with 10 steps, 0.99995
# with 100. To see that, run "SIP: Sweep
# Discretization Level" or `sip sweep paper-p1.sip`.

var x start 1

minimize max(abs((1 - w^2) - (0.5*x^2 - 2*x*w))
  for w in [-1, 1])
