# The least capacitance that attenuates everything above 1 MHz tenfold.
# optimum: 3.36930146659e-10
# gap: 0
# basis: the gain falls with frequency, so the band's edge decides
var C in [0, inf]
minimize C
subject to
  1 / sqrt(1 + (2*pi*f*4700*C)^2) <= 0.1 for f in [1e6, 1e9]
