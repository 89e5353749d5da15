# The least surface of a cylinder that holds 5 picolitres.
# optimum: 1.61868079393e-9
# gap: 0
# basis: the height equals the diameter
var r, h in [0, inf]
minimize 2*pi*r^2 + 2*pi*r*h
subject to
  pi * r^2 * h >= 5e-15
