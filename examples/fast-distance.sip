# Two indices: a 3-D length without a square root
#
# Sort the magnitudes of a vector's components so
# that x >= y >= z. Then a*x + b*y + c*z is a cheap
# estimate of its length. Which weights make the
# worst relative error least? It is about 6%.
#
# Scaling the vector changes nothing, so take x = 1.
# That leaves a triangle of (y, z), over which the
# report draws the error as a heat map.

var a, b, c

let error(v) = dot([a, b, c], v) / norm(v) - 1

minimize max(abs(error([1, y, z]))
  for y in [0, 1], z in [0, 1] where z <= y)
