# Two indices: the length of a 3-D vector without a square root
#
# Sort the magnitudes of a vector's components so that x >= y >= z. Then
# a*x + b*y + c*z is a cheap estimate of its length. Which weights make the
# worst relative error least?
#
# Scaling the vector changes nothing, so take x = 1. That leaves a triangle of
# (y, z), over which the report draws the error as a heat map. The answer is
# about 6%.

var a, b, c

let error(y, z) = (a + b*y + c*z) / sqrt(1 + y^2 + z^2) - 1

minimize max(abs(error(y, z)) for y in [0, 1], z in [0, 1] where z <= y)
