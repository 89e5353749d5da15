# The waist that keeps a laser beam narrowest along 2 km.
# optimum: 0.0368066145631
# gap: 0
# basis: the Rayleigh range equals the distance
var w in [0, inf]
minimize max(w * sqrt(1 + (1.064e-6 * z / (pi * w^2))^2) for z in [0, 2000])
