# A long drive: a model of 1,202 variables
#
# The smoothest way along a winding lane, in n
# steps. The car keeps to the lane between the
# steps too. Try n = 4000.
param n = 400
var x[0..n], v[0..n], a[0..n - 1]

let lane(t) = sin(t/9) + 0.5*sin(t/4)
let car(k, s) = x[k] + v[k]*s + a[k]*s^2/2
let offset(k, s) = car(k, s) - lane(k + s)

minimize sum(a[k]^2 for k in 0..n - 1)
subject to
  x[k + 1] == car(k, 1) for k in 0..n - 1
  v[k + 1] == v[k] + a[k] for k in 0..n - 1
  in_lane: abs(offset(k, s)) <= 0.25
    for k in 0..n - 1, s in [0, 1]

plot x
plot a
