# Fit to a CSV file: a sensor's calibration curve
#
# A calibration curve must rise everywhere, or one
# reading would stand for two loads. Plain least
# squares follows the noise and dips where the
# sensor saturates; this fit cannot. The data is
# synthetic: 4*tanh(load/3) plus noise of 0.08 V.

# The path is relative to this file, and columns go
# by their headers.
param load = csv("calibration.csv", "load")
param volts = csv("calibration.csv", "volts")

param n = 6
param least_slope = 0.01  # volts per unit of load

var c[0..n]
let curve(x) = sum(c[k] * (x/10)^k for k in 0..n)

# The mean squared error at the measurements.
minimize sum((curve(load) - volts)^2) / length(load)

subject to
  # This holds between the measurements too.
  rising: curve'(x) >= least_slope
    for x in [min(load), max(load)]

# interp joins the measurements by straight lines.
plot curve(x), interp(load, volts, x)
  for x in [min(load), max(load)]
