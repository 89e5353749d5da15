# Minimax fit: the polynomial for exp in a library
#
# A maths library promises accuracy at every
# argument, so it wants the least worst error, not
# the least mean error. The Taylor quartic is off by
# 1e-2 on [-1, 1]; the best one by 5.5e-4. The case
# is S. Hocevar's, who found 5.466676e-4 with the
# Remez algorithm.

param degree = 4 in 1..9

var c[0..degree]

let p(t) = sum(c[k] * t^k for k in 0..degree)

# For the relative error, write p(t) / exp(t) - 1.
let error(t) = p(t) - exp(t)

# At the optimum the error reaches its peak
# degree + 2 times, with alternating signs.
minimize max(abs(error(t)) for t in [-1, 1])

show bits: -log2(abs(error(1)))
