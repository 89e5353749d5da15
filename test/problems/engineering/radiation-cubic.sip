# The best cubic for the Stefan-Boltzmann law, in kelvin.
# optimum: 0.044299796875
# gap: 0
# basis: Chebyshev: T^4 is 2^-3 h^4 from the cubics on an interval of half-width h
var c[0..3]
minimize max(abs(5.670374e-8 * T^4 - sum(c[k] * T^k for k in 0..3)) for T in [273, 373])
