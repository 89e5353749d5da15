# The best parabola for a cubic phase over 50 femtoseconds.
# optimum: 0.078125
# gap: 0
# basis: Chebyshev: t^3 is h^3 / 4 from the parabolas
var c[0..2]
minimize max(abs(2e40 * t^3 - sum(c[k] * t^k for k in 0..2)) for t in [0, 50e-15])
