# PI controller: the most gain that stays robust
#
# Integral gain rejects load disturbances. Take as
# much as keeps the sensitivity under 1.4 at every
# frequency: the design rule of Åström, Panagopoulos
# and Hägglund. The bounds leave out large gains, at
# which the loop would be unstable.

var kp in [0, 1.5] start 0.3
var ki in [0, 0.7] start 0.1

let P(s) = 1 / (s + 1)^3
let C(s) = kp + ki/s
let S(s) = 1 / (1 + P(s)*C(s))

maximize ki

subject to
  robust: abs(S(1i*w)) <= 1.4 for w in [0.01, 20]

plot abs(S(1i*w)) for w in [0.01, 3]
