# The best rate, by an integral without an end.
# optimum: 2
# basis: closed form
var a in [0.5, 4] start 3
minimize a + integral(exp(-a*t) for t in [0, inf])
