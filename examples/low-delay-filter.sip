# Low-delay filter: quicker than linear phase allows
#
# A symmetric filter of 31 taps delays the signal by
# 15 samples. Without the symmetry the response is
# complex, and can follow a shorter delay.

param n = 30 in 20..60
param delay = 10 in [4, 15]

var h[0..n]
let H(w) = sum(h[k] * exp(-1i*k*w) for k in 0..n)

minimize max(abs(H(w) - exp(-1i*delay*w))
  for w in [0, 0.3*pi])

subject to
  stop: abs(H(w)) <= 0.01 for w in [0.45*pi, pi]

plot max(20 * log10(abs(H(w))), -80)
  for w in [0, pi]
plot h
