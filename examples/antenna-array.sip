# Antenna array: a steered beam with low sidelobes
#
# Antennas stand in a line. A wave reaches each with
# the phase u later than the last. Choose complex
# weights that hear one direction in full, and all
# those away from it as little as can be.

param n = 16
param steer = 0.7
param width = 0.5

var w[1..n] complex
let gain(u) = dot(w, [exp(1i*k*u) for k in 1..n])

minimize max(abs(gain(steer + u))
  for u in [width, 2*pi - width])

subject to
  beam: gain(steer) == 1

plot abs(gain(u)) for u in [-pi, pi]
