# The peak current through a 10 MHz crystal, whose resonance is a millionth of the band wide.
# optimum: 0.04
# gap: 0
# basis: at resonance only the resistance is left
var i
minimize i
subject to
  i >= 1 / sqrt(25^2 + (2*pi*f*0.0127 - 1 / (2*pi*f*2e-14))^2) for f in [5e6, 2e7]
