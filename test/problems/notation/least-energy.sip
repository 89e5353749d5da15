# The least energy of a complex polynomial with a given value.
# optimum: 1.256637061
# basis: closed form
var c[0..4] complex
let p(t) = sum(c[k] * exp(1i*k*t) for k in 0..4)
minimize integral(abs(p(t))^2 for t in [0, 2*pi])
subject to
  p(1) == 1i
  abs(p(t)) <= 2 for t in [0, 2*pi]
