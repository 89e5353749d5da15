# The load that draws most power, in watts, from a microvolt source of uncertain resistance.
# optimum: 4.16666666667e-20
# gap: 0
# basis: the load matches the largest resistance
var R in [0, inf]
maximize min(1e-12 * R / (R + r)^2 for r in [4e6, 6e6])
