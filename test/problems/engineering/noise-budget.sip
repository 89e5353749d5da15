# The source resistance at which an amplifier adds the least noise, in watts per hertz.
# optimum: 1.6e-22
# gap: 0
# basis: R = e / i
var R in [0, inf]
minimize (4e-9)^2 / R + (2e-14)^2 * R
