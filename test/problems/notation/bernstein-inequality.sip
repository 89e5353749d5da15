# How steep a polynomial can be on the unit circle.
# optimum: 5
# basis: closed form
var c[0..5] complex
let p(z) = sum(c[k] * z^k for k in 0..5)
maximize re(p'(1))
subject to
  abs(p(exp(1i*t))) <= 1 for t in [0, 2*pi]
