# The reservoir capacitor for a load that draws pulses of nanoamperes.
# optimum: 2.91421404587e-11
# gap: 0
# basis: the charge swings by 2 I / w
var C
minimize C
subject to
  3e-9 / (2*pi*32768) * (1 - cos(2*pi*32768*t)) <= 1e-3 * C for t in [0, 1/32768]
