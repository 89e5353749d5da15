# The largest first coefficient of a positive trigonometric polynomial.
# optimum: 0.9238795325
# basis: closed form
var c[1..6] complex
maximize re(c[1])
subject to
  1 + 2*re(sum(c[k] * exp(1i*k*t) for k in 1..6)) >= 0 for t in [0, 2*pi]
