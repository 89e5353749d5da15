# How far an integral may run.
# optimum: 0.5510394276
# basis: closed form
var T in [0, 3] start 1
maximize T
subject to
  integral(exp(-t^2) for t in [0, T]) <= 0.5
