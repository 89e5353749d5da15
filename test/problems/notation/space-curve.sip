# The shortest time scale at which a curve keeps to a speed limit.
# optimum: 7.5
# basis: closed form
var c[0..3, 1..2]
let r(t) = [bernstein(3, k, t) for k in 0..3] * c
minimize max(norm(r'(t)) for t in [0, 1])
subject to
  r(0) == 0
  r(1) == [3, 4]
  r'(0) == 0
  r'(1) == 0
