# The plane above a bowl that leaves the least volume over a triangle.
# optimum: 0.3333333333
# basis: closed form
var a, b, c
let p(s, t) = a + b*s + c*t
minimize integral(p(s, t) for s in [0, 1], t in [0, 1 - s])
subject to
  p(s, t) >= s^2 + t^2 for s in [0, 1], t in [0, 1 - s]
