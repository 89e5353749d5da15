# The peak of the distribution of speeds in nitrogen at 300 K.
# optimum: 0.00196697927036
# gap: 0
# basis: the most probable speed is sqrt(2 k T / m)
param m = 4.65e-26
param kT = 1.380649e-23 * 300
var p
minimize p
subject to
  p >= 4*pi * (m / (2*pi*kT))^1.5 * v^2 * exp(-m*v^2 / (2*kT)) for v in [0, 3000]
