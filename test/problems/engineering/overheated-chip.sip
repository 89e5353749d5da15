# No heat sink within the bounds keeps the junction cool enough.
# status: infeasible
# basis: 2e-3 W through at least 4e4 K/W is 80 K
var R in [4e4, 1e6]
maximize R
subject to
  300 + R * 2e-3 * sin(pi * t / 1e-6)^2 <= 358 for t in [0, 1e-6]
