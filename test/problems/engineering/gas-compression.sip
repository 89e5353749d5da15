# The pressure between two stages of a compressor that needs the least work.
# optimum: 666138.781927
# gap: 0
# basis: the geometric mean of the end pressures
var p in [0, inf]
minimize 3.5 * 287 * 293 * ((p / 1e5)^(2/7) + (2e7 / p)^(2/7) - 2)
