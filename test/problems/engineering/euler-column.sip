# The lightest round strut that buckles at no length of its range.
# optimum: 34.5772187805
# gap: 0
# basis: Euler's load at the greatest length
var r in [0, inf]
minimize 7850 * pi * r^2
subject to
  pi^2 * 210e9 * (pi * r^4 / 4) / L^2 >= 2e5 for L in [1, 4]
