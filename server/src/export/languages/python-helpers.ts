export const PYTHON_HELPERS = {
  sign: `def sign(x):
    return 1.0 if x > 0 else -1.0 if x < 0 else 0.0`,

  round_half_away: `def round_half_away(x):
    whole = math.floor(abs(x))
    return math.copysign(whole + (abs(x) - whole >= 0.5), x)`,

  cbrt: `def cbrt(x):
    return math.copysign(abs(x) ** (1 / 3), x)`,

  binomial: `def binomial(n, k):
    if k != math.floor(k):
        return math.gamma(n + 1) / math.gamma(k + 1) / math.gamma(n - k + 1)
    product = 1.0 if k >= 0 else 0.0
    for j in range(round(k)):
        product = product * (n - j) / (j + 1)
    return product`,

  bernstein: `def bernstein(n, k, t):
    return binomial(n, k) * t**k * (1 - t) ** (n - k) if 0 <= k <= n else 0.0`,

  chebyshev: `def chebyshev(degree, t):
    previous, value = t, 1.0
    for _ in range(degree):
        previous, value = value, 2 * t * value - previous
    return value`,

  gegenbauer: `# Gegenbauer's polynomial for lambda = weight / 2, scaled to be 1 at t = 1.
def gegenbauer(degree, weight, t):
    previous, value = 0.0, 1.0
    for n in range(degree):
        previous, value = value, t * value + n / (n + weight) * (t * value - previous)
    return value`,

  legendre: `def legendre(degree, t):
    return gegenbauer(degree, 1, t)`,

  bspline_span: `def bspline_span(spans, u):
    return min(max(math.floor(u), 0), spans - 1)`,

  bspline_basis: `# A B-spline on the clamped knots 0, 1, ..., spans, or its derivative of some order (Cox and de Boor).
def bspline_basis(degree, spans, place, order, u):
    span, lower = bspline_span(spans, u), max(order - 1, 0)
    if not span <= place <= span + degree or order > degree:
        return 0.0
    if degree == 0:
        return 1.0
    a, b = max(place - degree, 0), min(place, spans)
    c, d = max(place - degree + 1, 0), min(place + 1, spans)
    left = bspline_basis(degree - 1, spans, place - 1, lower, u) / (b - a) if b > a else 0.0
    right = bspline_basis(degree - 1, spans, place, lower, u) / (d - c) if d > c else 0.0
    return degree * (left - right) if order > 0 else (u - a) * left + (d - u) * right`,

  besselj: `# Bessel's integral, by the midpoint rule.
def besselj(n, x):
    points = math.ceil(abs(x) + abs(n)) + 32
    angles = (math.pi * (j + 0.5) / points for j in range(points))
    return sum(math.cos(n * angle - x * math.sin(angle)) for angle in angles) / points`,

  besseli: `# By its power series.
def besseli(n, x):
    term, total, j = math.prod(x / 2 / k for k in range(1, abs(n) + 1)), 0.0, 0
    while abs(term) > 1e-17 * abs(total):
        total, j = total + term, j + 1
        term *= x * x / 4 / j / (j + abs(n))
    return total`,
};
