# Low-pass filter: the deepest stop band of 41 taps
#
# A symmetric FIR filter with 2n + 1 taps has a real
# amplitude response that is linear in its taps.
# Keep the pass band flat and push the stop band
# down, at every frequency rather than on a grid.
# Frequencies are fractions of the sampling rate.

param n = 20 in 10..40
param pass_edge = 0.1 in [0.02, 0.11]
param stop_edge = 0.16 in [0.12, 0.3]
param ripple_db = 0.1 in [0.01, 1]
param most = 10^(ripple_db/20)

# The centre tap, then those on either side of it.
var h[0..n]

let gain(f) = h[0]
  + 2 * sum(h[k] * cos(2*pi*k*f) for k in 1..n)

minimize max(abs(gain(f)) for f in [stop_edge, 0.5])

subject to
  flat: 1/most <= gain(f) <= most
    for f in [0, pass_edge]

let dB(f) = 20 * log10(abs(gain(f)))
show depth_dB: dB(stop_edge)

# At the response's zeros the decibels are -inf, so
# the plot stops at -100.
plot max(dB(f), -100) for f in [0, 0.5]
plot h
