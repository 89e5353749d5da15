# The least trace above two matrices.
# optimum: 2
# basis: closed form
var X[1..2, 1..2]
let u(t) = [cos(t), sin(t)]
minimize X[1, 1] + X[2, 2]
subject to
  X == transpose(X)
  dot(u(t), X*u(t)) >= dot(u(t), [[1, 0], [0, 0]]*u(t)) for t in [0, pi]
  transpose(u(t))*X*u(t) >= sin(t)^2 for t in [0, pi]
