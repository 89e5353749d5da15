# A charge in coulombs cannot be both above and below bounds that cross by an attocoulomb.
# status: infeasible
# basis: the lower bound peaks at 5e-18
var q
minimize q
subject to
  q >= 5e-18 * sin(1e9 * t) for t in [0, 3e-9]
  q <= 4e-18
