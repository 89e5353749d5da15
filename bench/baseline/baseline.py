"""Times SciPy on one task, read as JSON from standard input. Imports and compiling the model are not timed."""
import json
import statistics
import sys
import time
import warnings

import numpy as np
from scipy import signal

from exchange import GaveUp, Problem, exchange, highs, slsqp
from large import MODELS

MOST_RUNS = 5
ENOUGH_SECONDS = 1.0


def timed(work):
    """The median of several runs in milliseconds, and the answer. The first warms up, unless it is the only one."""
    seconds = []
    while len(seconds) <= MOST_RUNS and sum(seconds) < ENOUGH_SECONDS:
        began = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - began)
    return 1e3 * statistics.median(seconds[1:] or seconds), answer


def time_exchange(data):
    problem = Problem(data)
    engines = {"SLSQP": slsqp, "HiGHS": highs} if problem.linear else {"SLSQP": slsqp}
    runs = []
    for name, engine in engines.items():
        try:
            ms, x = timed(lambda: exchange(problem, engine))
            runs.append({"engine": name, "ms": ms, "x": x[: len(problem.start)].tolist()})
        except GaveUp as reason:
            runs.append({"engine": name, "fault": str(reason)})
    return runs


def time_remez(data):
    """A low-pass filter whose bands end at the given multiples of pi, and its true ripple."""
    edges = [0, data["passEdge"], data["stopEdge"], 1]
    ms, taps = timed(lambda: signal.remez(data["taps"], edges, [1, 0], fs=2))
    bands = [(np.linspace(*edges[:2], 20_001), 1), (np.linspace(*edges[2:], 80_001), 0)]
    errors = [np.abs(np.abs(signal.freqz(taps, worN=band, fs=2)[1]) - gain).max() for band, gain in bands]
    return {"ms": ms, "ripple": max(errors)}


def time_large(data):
    """One run, in the processor's time."""
    began = time.process_time()
    objective = MODELS[data["model"]](data["n"])
    return {"objective": objective, "seconds": time.process_time() - began}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    task = {"exchange": time_exchange, "remez": time_remez, "large": time_large}[sys.argv[1]]
    print(json.dumps(task(json.load(sys.stdin))))
