# The peak of the Sun's spectral radiance, in SI units.
# optimum: 2.62395912165e+13
# gap: 0
# basis: Wien's displacement law
param h = 6.62607015e-34
param c = 299792458
param k = 1.380649e-23
var B
minimize B
subject to
  B >= 2*h*c^2 / l^5 / (exp(h*c / (l*k*5772)) - 1) for l in [1e-7, 3e-6]
