# The centre of a curve in the maximum norm.
# optimum: 2
# basis: closed form
var c[1..2]
minimize max(norm([2*cos(t), sin(t) + 1] - c, inf) for t in [0, 2*pi])
