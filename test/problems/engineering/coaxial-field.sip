# The inner radius that gives a cable the weakest field, in volts per metre.
# optimum: 2.17462546277e+7
# gap: 0
# basis: the ratio of the radii is e
var a in [1e-4, 0.049]
minimize max(4e5 / ((a + s * (0.05 - a)) * log(0.05 / a)) for s in [0, 1])
