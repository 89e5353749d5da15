# Low-pass filter: the deepest stop band that 41 taps allow
#
# A symmetric FIR filter with 2n + 1 taps has a real amplitude response that is
# linear in its taps. Keep the pass band flat and push the stop band down, at
# every frequency rather than on a grid. Frequencies are fractions of the
# sampling rate.

param n = 20
param pass_edge = 0.1
param stop_edge = 0.16
param ripple_db = 0.1

# The centre tap, then the taps on either side of it.
var h[0..n]

let gain(f) = h[0] + 2 * sum(h[k] * cos(2*pi*k*f) for k in 1..n)
let decibels(f) = 20 * log10(abs(gain(f)))

minimize max(abs(gain(f)) for f in [stop_edge, 0.5])

subject to
  flat: 10^(-ripple_db/20) <= gain(f) <= 10^(ripple_db/20)
    for f in [0, pass_edge]

# The response has zeros, where decibels are -inf, so the plot stops at -100.
plot max(decibels(f), -100) for f in [0, 0.5]
