# The horizontal tension at which a cable's largest tension is least.
# optimum: 9053.27736923
# gap: 0
# basis: u tanh(u) = 1 for u = w L / (2 H)
var H in [0, inf]
minimize max(H * cosh(15 * x / H) for x in [-400, 400])
