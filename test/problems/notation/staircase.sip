# The lowest line above a staircase.
# optimum: 2.5
# basis: closed form
var a, b
minimize a + 2*b
subject to
  a + b*t >= floor(t + 0.5) for t in [0, 4]
