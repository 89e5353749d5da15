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

param n = 6 in 1..10
# In volts per unit of load.
param least_slope = 0.01 in [0, 0.2]

var c[0..n]
let curve(x) = sum(c[k] * (x/10)^k for k in 0..n)

# The mean squared error at the measurements.
minimize sum((curve(load) - volts)^2) / length(load)

subject to
  # This holds between the measurements too.
  rising: curve'(x) >= least_slope
    for x in [min(load), max(load)]

# Plots with one label share a figure.
plot sensor: volts against load
plot sensor: curve(x)
  for x in [min(load), max(load)]

show worst_miss: norm(curve(load) - volts, inf)
