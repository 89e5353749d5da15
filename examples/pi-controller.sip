# PI controller: the most gain that stays robust
#
# Integral gain rejects load disturbances. Take as
# much as keeps the sensitivity under its peak at
# every frequency: the design rule of Åström,
# Panagopoulos and Hägglund. The bounds leave out
# large gains, at which the loop would be unstable.

param peak = 1.4 in [1.1, 1.8]

var kp in [0, 1.5] start 0.3
var ki in [0, 0.7] start 0.1

let P(s) = 1 / (s + 1)^3
let C(s) = kp + ki/s
let L(s) = P(s) * C(s)
let S(s) = 1 / (1 + L(s))

maximize ki

subject to
  robust: abs(S(1i*w)) <= peak for w in [0.01, 20]

# The Nyquist curve stays out of a disc around -1.
plot nyquist: im(L(1i*w)) against re(L(1i*w))
  for w in [0.2, 10]
plot nyquist: sin(t)/peak against cos(t)/peak - 1
  for t in [0, 2*pi]

plot abs(S(1i*w)) for w in [0.01, 3]
