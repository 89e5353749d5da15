# SYNTAX TEST "source.sip"

  param n = 6 # a remark
# ^^^^^ storage.type.sip
#       ^ variable.other.constant.sip
#         ^ keyword.operator.assignment.sip
#           ^ constant.numeric.sip
#             ^^^^^^^^^^ comment.line.sip

  param y = csv("a#b.csv", "y") % a remark
#           ^^^ support.function.sip
#               ^^^^^^^^^ string.quoted.sip
#                               ^^^^^^^^^^ comment.line.sip

  VAR c[1..n] in [-inf, 1E-3] start .5 // a remark
# ^^^ storage.type.sip
#       ^ constant.numeric.sip
#        ^^ keyword.operator.range.sip
#             ^^ keyword.control.sip
#                  ^^^ constant.language.sip
#                       ^^^^ constant.numeric.sip
#                             ^^^^^ keyword.control.sip
#                                   ^^ constant.numeric.sip
#                                      ^^^^ comment.line.sip

  var start, x2, index; let p(t) = sum(c[i] .* t**i for all i in 1..n where i < 2)
#     ^^^^^ variable.other.sip
#            ^^ variable.other.sip
#                ^^^^^ variable.other.sip
#                       ^^^ storage.type.sip
#                           ^ entity.name.function.sip
#                                  ^^^ support.function.sip
#                                           ^^ keyword.operator.arithmetic.sip
#                                               ^^ keyword.operator.arithmetic.sip
#                                                   ^^^^^^^ keyword.control.sip
#                                                                     ^^^^^ keyword.control.sip
#                                                                             ^ keyword.operator.comparison.sip

  var z complex; let q(t) = p''(t) * 2.5i + p'(t) + norm(√t)
#       ^^^^^^^ keyword.control.sip
#                           ^ entity.name.function.call.sip
#                            ^^ keyword.operator.derivative.sip
#                                    ^^^^ constant.numeric.sip
#                                            ^ keyword.operator.derivative.sip
#                                                   ^^^^ support.function.sip
#                                                        ^ keyword.operator.arithmetic.sip

  minimise p(1) + start
# ^^^^^^^^ keyword.control.sip
#          ^ entity.name.function.call.sip
#                 ^^^^^ variable.other.sip

  maximize sine
# ^^^^^^^^ keyword.control.sip
#          ^^^^ variable.other.sip

  subject to:
# ^^^^^^^^^^ keyword.control.sip

  s.t. ω² ≤ π ∀ ω ∈ [0, 1]
# ^^^^ keyword.control.sip
#      ^ variable.other.sip
#       ^ constant.numeric.sip
#         ^ keyword.operator.comparison.sip
#           ^ constant.language.sip
#             ^ keyword.control.sip

  above: var >= ln(2)
# ^^^^^ entity.name.label.sip
#        ^^^ variable.other.sip
#            ^^ keyword.operator.comparison.sip
#               ^^ support.function.sip

  plot -p(t) for t in [0, 1]
# ^^^^ keyword.control.sip

  plot route: y(t) against x(t) for t in [0, 1]
#      ^^^^^ entity.name.label.sip
#                  ^^^^^^^ keyword.control.sip

  show depth: 20*log10(z)
# ^^^^ keyword.control.sip
#      ^^^^^ entity.name.label.sip

  var k in [0, 9] integer; var b binary
#                 ^^^^^^^ keyword.control.sip
#                                ^^^^^^ keyword.control.sip

  options inner = norm-relaxed,
# ^^^^^^^ keyword.control.sip
#         ^^^^^ support.type.property-name.sip
#                 ^^^^^^^^^^^^ constant.language.sip

  q = 20 # a remark
# ^ support.type.property-name.sip
#     ^^ constant.numeric.sip
#        ^^^ comment.line.sip

  last: uniform <= 1
# ^^^^ entity.name.label.sip
#       ^^^^^^^ variable.other.sip
