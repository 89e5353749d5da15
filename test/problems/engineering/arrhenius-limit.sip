# The highest temperature at which a reaction stays slow, for any activation energy in a range.
# optimum: 247.43617849
# gap: 0
# basis: the lowest activation energy decides
var T in [1, inf]
maximize T
subject to
  1e13 * exp(-Ea / (8.314 * T)) <= 1e-6 for Ea in [9e4, 1.1e5]
