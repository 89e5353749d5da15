# A first model: the least polynomial above tan
#
# Among the polynomials that lie above tan(t) on all
# of [0, 1], find the one with the least area. There
# are six unknowns but a constraint for every t, and
# that is what makes the program semi-infinite.
#
# Run it with "SIP: Run Solver", or with
# `sip solve first-model.sip`.

# A param is a constant. Its range gives it a slider
# in the report; `sip solve` takes `--set n=8`.
param n = 6 in 1..8

# A var is for the solver to choose. 1..n is a range
# of integers: c[1] to c[n].
var c[1..n] in [-100, 100]

# A let names an expression or a function.
let p(t) = sum(c[i] * t^(i-1) for i in 1..n)

minimize integral(p(t) for t in [0, 1])

subject to
  # [0, 1] is a continuous interval: this holds at
  # every one of its points.
  above: p(t) >= tan(t) for t in [0, 1]

# The polynomial touches tan where this gap is 0.
plot p(t) - tan(t) for t in [0, 1]
