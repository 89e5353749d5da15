# The paper's P2: the best fit of w^2 by w and exp
#
# Problem P2 of Xu Qing-juan and Jian Jin-bao, "Two
# algorithm frameworks based on discretization
# method and local reduction for semi-infinite
# programming", Journal of Mathematics, 2018, no. 5.
# It is due to Oettershagen.
#
# The paper reports 0.53825. "SIP: Compare
# Frameworks" runs both of its algorithms.

var x1, x2 start 1

# The largest error over all w in [0, 2], made as
# small as it can be.
minimize max(abs(w^2 - (x1*w + x2*exp(w)))
  for w in [0, 2])
