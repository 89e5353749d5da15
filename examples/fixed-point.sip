# Fixed point: 2^t in whole-number arithmetic
#
# A small processor holds each coefficient as a
# whole number of 1/4096ths. Rounding the best real
# coefficients gives an error of 3.1e-5. Choosing
# the whole numbers together gives 1.2e-5, at no
# cost when the code runs.

param bits = 12 in 6..20

var k[0..4] integer

let poly(c, t) = sum(c[i] * t^i for i in 0..4)
let chosen(t) = poly(k, t) / 2^bits - 2^t

minimize max(abs(chosen(t)) for t in [0, 1])

# The same model without `integer` gives these.
param real[0..4] = [
  1.000003704, 0.692966123, 0.241638446,
  0.051690358, 0.013697664
]
param near[i in 0..4] = round(real[i] * 2^bits)
let rounded(t) = poly(near, t) / 2^bits - 2^t

show rounding: max(abs(rounded(t)) for t in [0, 1])
plot chosen(t), rounded(t) for t in [0, 1]
