"""The linear models of bench/large, written by hand as sparse programs for HiGHS, with an exchange of the worst points."""
import numpy as np
from scipy import sparse
from scipy.optimize import linprog

TOLERANCE = 1e-8
OPTIONS = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
FREE = (None, None)
MOST_ROUNDS = 60


def rows(columns, values, width):
    """A matrix from one list of columns, and one of values, for each entry of a row."""
    count = len(columns[0])
    values = [np.broadcast_to(value, count) for value in values]
    places = np.tile(np.arange(count), len(columns)), np.concatenate(columns)
    return sparse.csr_matrix((np.concatenate(values), places), shape=(count, width))


def peaks(violation, count, samples=17, zooms=5):
    """For each of `count` pieces, the s in [0, 1] with the largest violation(piece, s), and that violation."""
    piece, best, reach = np.arange(count)[:, None], np.full((count, 1), 0.5), 0.5
    for _ in range(zooms):
        s = np.clip(best + reach * np.linspace(-1, 1, samples), 0, 1)
        values = violation(piece, s)
        best, reach = np.take_along_axis(s, values.argmax(1)[:, None], 1), 2 * reach / (samples - 1)
    return best[:, 0], values.max(1)


def exchange(solve, violation, count, first):
    """Adds each piece's worst point until none is violated. `solve` gives the optimum and the solution on some points."""
    piece, s = np.repeat(np.arange(count), len(first)), np.tile(first, count)
    for _ in range(MOST_ROUNDS):
        optimum, x = solve(piece, s)
        at, worst = peaks(lambda piece, s: violation(x, piece, s), count)
        violated = np.flatnonzero(worst > TOLERANCE)
        if len(violated) == 0:
            return optimum
        piece, s = np.concatenate([piece, violated]), np.concatenate([s, at[violated]])
    raise RuntimeError("The exchange did not converge.")


def broken_line(n):
    curve = lambda k, s: np.sin(200 * ((k + s) / n) ** 2) + (k + s) / n
    cost = np.r_[0.5, np.ones(n - 1), 0.5] / n

    def solve(k, s):
        found = linprog(n * cost, rows([k, k + 1], [s - 1, -s], n + 1), -curve(k, s), bounds=FREE, options=OPTIONS)
        return found.fun / n, found.x

    return exchange(solve, lambda y, k, s: curve(k, s) - (1 - s) * y[k] - s * y[k + 1], n, [0, 0.5, 1])


def corridor(n):
    lane = lambda t: np.sin(t / 3) + 0.5 * np.sin(t / 1.3)
    v, up, down, width, step = n + 1, 2 * n + 2, 3 * n + 2, 4 * n + 2, np.arange(n)
    moves = rows([step + 1, step, v + step, up + step, down + step], [1, -1, -1, -0.5, 0.5], width)
    speeds = rows([v + step + 1, v + step, up + step, down + step], [1, -1, -1, 1], width)
    cost, bounds = np.r_[np.zeros(up), np.ones(2 * n)], [FREE] * up + [(0, None)] * (2 * n)

    # A piece is one side of one step.
    def solve(piece, s):
        k, side = piece // 2, 1 - 2 * (piece % 2)
        values = [side, side * s, side * s**2 / 2, -side * s**2 / 2]
        limits = rows([k, v + k, up + k, down + k], values, width), 0.25 + side * lane(k + s)
        found = linprog(cost, *limits, sparse.vstack([moves, speeds]), np.zeros(2 * n), bounds, options=OPTIONS)
        return found.fun, found.x

    def violation(x, piece, s):
        k, side = piece // 2, 1 - 2 * (piece % 2)
        return side * (x[k] + x[v + k] * s + (x[up + k] - x[down + k]) * s**2 / 2 - lane(k + s)) - 0.25

    return exchange(solve, violation, 2 * n, [0, 0.5, 1])


def median_fit(n, pieces=16):
    """By the dual program, which has only eight rows. HiGHS takes far longer on the primal one."""
    i = np.arange(1.0, n + 1)
    y = np.minimum(3 * i / n, 1.5) + 0.3 * np.sin(i**2)
    basis = lambda t: np.polynomial.chebyshev.chebvander(2 * t - 1, 7)

    def solve(k, s):
        columns = np.vstack([basis(i / n), -basis((k + s) / pieces)]).T
        bounds = [(-1, 1)] * n + [(0, None)] * len(k)
        found = linprog(np.r_[-y, np.full(len(k), 1.45)], A_eq=columns, b_eq=np.zeros(8), bounds=bounds, options=OPTIONS)
        return -found.fun, -found.eqlin.marginals

    return exchange(solve, lambda c, k, s: basis((k + s) / pieces) @ c - 1.45, pieces, [0, 0.5, 1])


def total_variation(n):
    i = np.arange(1.0, n + 1)
    y = np.tanh(20 * np.sin(9 * i / n)) + 0.5 * np.sin(i**2)
    steps, one = sparse.eye(n - 1, n, 1) - sparse.eye(n - 1, n), sparse.eye(n - 1)
    cost = np.r_[np.ones(2 * n), np.full(2 * n - 2, 3)]
    return linprog(cost, A_eq=sparse.hstack([steps, -steps, -one, one]), b_eq=-steps @ y, options=OPTIONS).fun


MODELS = {"broken-line": broken_line, "corridor": corridor, "median-fit": median_fit, "total-variation": total_variation}
