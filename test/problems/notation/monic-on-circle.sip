# The least monic polynomial on a circle.
# optimum: 5.0625
# basis: closed form
var c[0..3] complex
let p(z) = z^4 + sum(c[k] * z^k for k in 0..3)
minimize max(abs(p(0.3 + 0.2i + 1.5*exp(1i*t))) for t in [0, 2*pi])
