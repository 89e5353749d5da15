# Fit to a CSV file: a sensor's calibration curve that can be inverted
#
# A calibration curve must rise everywhere, or one reading would stand for two
# loads. Plain least squares follows the noise and dips where the sensor
# saturates; this fit cannot.
#
# The data is synthetic: 4 * tanh(load / 3) plus noise of 0.08 V.

# The path is relative to this file, and columns go by their headers.
param load = csv("calibration.csv", "load")
param volts = csv("calibration.csv", "volts")
param m = length(load)

param degree = 6
param least_slope = 0.01  # volts per unit of load

var c[0..degree]

let curve(x) = sum(c[k] * (x/10)^k for k in 0..degree)
let slope(x) = sum(k/10 * c[k] * (x/10)^(k-1) for k in 1..degree)

# The mean squared error at the measurements.
minimize sum((curve(load[i]) - volts[i])^2 for i in 1..m) / m

subject to
  # This holds between the measurements too.
  rising: slope(x) >= least_slope for x in [load[1], load[m]]

# interp joins the measurements by straight lines.
plot curve(x), interp(load, volts, x) for x in [load[1], load[m]]
