# Nothing limits the second current, in picoamperes.
# status: unbounded
# basis: i2 occurs only in the objective and in a lower bound
var i1, i2
maximize 1e-6 * (i1 + i2)
subject to
  i1 * (1 + t / 1e-3) <= 1e-12 for t in [0, 1e-3]
  i2 >= i1
