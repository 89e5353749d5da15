# Low-delay filter: quicker than linear phase allows
#
# A symmetric filter of 31 taps delays the signal by
# 15 samples. Without the symmetry the response is
# complex, and can follow a shorter delay.

param n = 30
param delay = 10

var h[0..n]
let H(w) = sum(h[k] * exp(-1i*k*w) for k in 0..n)

minimize max(abs(H(w) - exp(-1i*delay*w))
  for w in [0, 0.3*pi])

subject to
  stop: abs(H(w)) <= 0.01 for w in [0.45*pi, pi]

plot 20 * log10(abs(H(w))) for w in [0, pi]
