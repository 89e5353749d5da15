# The depth of argon's pair potential, in joules.
# optimum: -1.65e-21
# gap: 0
# basis: the well's depth is epsilon
var u
maximize u
subject to
  u <= 4 * 1.65e-21 * ((3.4e-10 / r)^12 - (3.4e-10 / r)^6) for r in [3e-10, 1e-9]
