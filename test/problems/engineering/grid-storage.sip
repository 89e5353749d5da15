# The smallest store, in joules, that evens out a yearly swing of 8 GW.
# optimum: 8.03607685139e+16
# gap: 0
# basis: the stored energy swings by 2 P / w
param year = 3.15576e7
var E0, capacity
minimize capacity
subject to
  0 <= E0 + 8e9 * year / (2*pi) * sin(2*pi*t / year) <= capacity for t in [0, year]
