# The thinnest shield that cuts a flux by 10^12 at every energy.
# optimum: 0.575646273249
# gap: 0
# basis: the attenuation is least, 48 per metre, at 4 MeV
var d in [0, inf]
minimize d
subject to
  1e15 * exp(-24 * (E / 6.4e-13 + 6.4e-13 / E) * d) <= 1e3 for E in [1e-13, 2e-12]
