# The highest line below a staircase.
# optimum: 2
# basis: closed form
var a, b
maximize a + 2*b
subject to
  a + b*t <= ceil(t) for t in [0, 4]
