# The nearest multiple of the identity, in the spectral norm.
# optimum: 1.118033989
# basis: closed form
param A = [[2, 1], [1, 3]]
param I = [[1, 0], [0, 1]]
var s
minimize max(norm((A - s*I) * [cos(t), sin(t)]) for t in [0, pi])
