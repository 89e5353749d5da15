# The variational ground state of hydrogen, in joules and metres, with no start of the right size.
# optimum: -2.17987131962e-18
# gap: 0
# basis: -m q^2 / (2 hbar^2)
var a in [0, inf]
minimize 1.054571817e-34^2 / (2 * 9.1093837e-31 * a^2) - 2.307077e-28 / a
