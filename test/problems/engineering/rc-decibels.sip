# The least inductance that attenuates everything above 100 MHz by 40 dB.
# optimum: 7.95734925729e-6
# gap: 0
# basis: the gain falls with frequency, so the band's edge decides
var L in [0, inf]
minimize L
subject to
  -10 * log10(1 + (2*pi*f*L / 50)^2) <= -40 for f in [1e8, 6e9]
