# Antenna array: a steered beam with low sidelobes
#
# Antennas stand in a line. A wave reaches each with
# the phase u later than the last. Choose complex
# weights that hear one direction in full, and all
# those away from it as little as can be.

param n = 16 in 4..32
param steer = 0.7 in [-pi, pi]
param width = 0.5 in [0.2, 1]

var w[1..n] complex
let gain(u) = dot(w, [exp(1i*k*u) for k in 1..n])

minimize max(abs(gain(steer + u))
  for u in [width, 2*pi - width])

subject to
  beam: gain(steer) == 1

let dB(u) = max(20 * log10(abs(gain(u))), -60)
show sidelobe_dB: dB(steer + width)

plot dB(u) for u in [-pi, pi]
plot abs(w)
