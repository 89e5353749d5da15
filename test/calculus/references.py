"""Writes references.json with mpmath:  python3 test/calculus/references.py && npx prettier --write test/calculus"""
import json
from pathlib import Path

from mpmath import *  # noqa: F403

mp.prec = 400


def spline(c, degree):
    spans = len(c) - degree
    knots = [mpf(min(max(k - degree, 0), spans)) / spans for k in range(len(c) + degree + 1)]

    def basis(i, p, t):
        if p == 0:
            return mpf(knots[i] <= t < knots[i + 1])
        ramp = lambda a, b: 0 if a == b else (t - a) / (b - a)
        return ramp(knots[i], knots[i + p]) * basis(i, p - 1, t) + ramp(knots[i + p + 1], knots[i + 1]) * basis(i + 1, p - 1, t)

    return lambda t: sum(c[i] * basis(i, degree, t) for i in range(len(c)))


WIDE = [-31.7, -2.25, 1e-9, 0.37, 4.4, 90.5]
UNIT = [-0.999, -0.61, 1e-9, 0.37, 0.93]
STEPS = [-2.6, -0.3, 0.49, 7.51]
FUNCTIONS = {
    "asinh(t)": (asinh, WIDE + [1e12]),
    "acosh(t)": (acosh, [1.001, 1.5, 40, 1e12]),
    "atanh(t)": (atanh, UNIT),
    "expm1(t)": (expm1, WIDE),
    "log1p(t)": (log1p, UNIT + [1e9]),
    "cbrt(t)": (lambda t: sign(t) * cbrt(abs(t)), WIDE),
    "erfc(t)": (erfc, [-5.5, -0.7, 1e-9, 0.37, 1.9, 2.6, 6.1, 25]),
    "gamma(t)": (gamma, [-20.3, -3.7, -0.5, 1e-6, 0.37, 1.5, 7.25, 33, 160.5]),
    "lgamma(t)": (lambda t: log(abs(gamma(t))), [-20.3, -0.5, 1e-6, 0.37, 1.5, 7.25, 1e6]),
    "factorial(t)": (factorial, [-0.5, 0, 5, 20.5]),
    "binomial(t, 4)": (lambda t: binomial(t, 4), [-2.5, 0.5, 10]),
    "binomial(12, t)": (lambda t: binomial(12, t), [0.5, 6, 11.25]),
    "sinc(t)": (sinc, WIDE),
    "besselj(0, t)": (lambda t: besselj(0, t), WIDE + [1000.5]),
    "besselj(1, t)": (lambda t: besselj(1, t), WIDE),
    "besselj(-3, t)": (lambda t: besselj(-3, t), WIDE),
    "besselj(40, t)": (lambda t: besselj(40, t), [3, 38, 90.5]),
    "besseli(0, t)": (lambda t: besseli(0, t), WIDE + [600]),
    "besseli(1, t)": (lambda t: besseli(1, t), WIDE),
    "besseli(12, t)": (lambda t: besseli(12, t), [-4, 0.37, 55]),
    "atan2(t, 2)": (lambda t: atan2(t, 2), WIDE),
    "atan2(t, -2)": (lambda t: atan2(t, -2), WIDE),
    "atan2(1 - t, t)": (lambda t: atan2(1 - t, t), WIDE),
    "hypot(t, 3)": (lambda t: hypot(t, 3), WIDE),
    "floor(t)": (floor, STEPS),
    "ceil(t)": (ceil, STEPS),
    "round(t)": (nint, STEPS),
    "sign(t)": (sign, STEPS),
    "mod(t, 1.5)": (lambda t: t - 1.5 * floor(t / 1.5), STEPS),
    "mod(t, -2)": (lambda t: t + 2 * floor(-t / 2), STEPS),
    "chebyshev(2, t)": (lambda t: chebyt(2, t), UNIT),
    "chebyshev(7, t)": (lambda t: chebyt(7, t), UNIT + [-3, 1]),
    "chebyshev(150, t)": (lambda t: chebyt(150, t), UNIT + [1.01]),
    "legendre(5, t)": (lambda t: legendre(5, t), UNIT + [-1, 2.5]),
    "legendre(60, t)": (lambda t: legendre(60, t), UNIT),
    "bernstein(9, 2, t)": (lambda t: 36 * t**2 * (1 - t) ** 7, [0, 0.37, 0.93, 1]),
    "bspline([1, -2, 4], 0, t)": (spline([1, -2, 4], 0), [0.1, 0.37, 0.93]),
    "bspline([1, -2, 4, 3], 1, t)": (spline([1, -2, 4, 3], 1), [0.1, 0.37, 0.93]),
    "bspline([1, -2, 4, 3, 0, 5, 2], 3, t)": (spline([1, -2, 4, 3, 0, 5, 2], 3), [0.01, 0.37, 0.55, 0.93]),
    "bspline([1, -2, 4, 3, 0, 5, 2, 1, -1], 6, t)": (spline([1, -2, 4, 3, 0, 5, 2, 1, -1], 6), [0.01, 0.37, 0.93]),
    "log(1 + exp(t))": (lambda t: log1p(exp(t)), WIDE + [900]),
    "log(cosh(t))": (lambda t: log(cosh(t)), WIDE + [-900]),
}


def row(f, t):
    """The argument, the nearest double to the value, what remains of the value, and three derivatives."""
    value, *derivatives = diffs(f, mpf(t), 3)
    value = f(mpf(t))
    tidy = lambda d: float(d) if abs(d) > 1e-90 * (abs(value) or 1) else 0
    return [t, float(value), float(nstr(value - float(value), 3)), *map(tidy, derivatives)]


rows = {text: [row(f, t) for t in points] for text, (f, points) in FUNCTIONS.items()}
Path(__file__).with_name("references.json").write_text(json.dumps(rows))
