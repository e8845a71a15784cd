"""The share of COCO's bbob targets that each method reaches: bbob.py build/libthalweg.so [NAME[:OPTION=VALUE]...]...

24 functions in dimensions 5 and 20, with 10^4 n calls in [-5, 5]^n. The 51 targets lie 10^2 to 10^-8 above the optimum.
Every contender has its default settings but for tight tolerances, starts at a random point, and is started again while
calls are left. Peers are named "cma", "scipy-de", "scipy-annealing" and "scipy-nelder-mead".
"""

import ctypes
import os
import sys

import cma
import cocoex
import numpy as np
from c_library import Library
from scipy import optimize

DIMENSIONS = [int(n) for n in os.environ.get("DIMENSIONS", "5 20").split()]
INSTANCES = [int(k) for k in os.environ.get("INSTANCES", "1 2 3").split()]
FUNCTIONS = [int(k) for k in os.environ.get("FUNCTIONS", "").split()] or range(1, 25)
TARGETS = np.logspace(2, -8, 51)
OURS = "cma-es differential-evolution annealing nelder-mead scatter ant-colony bees genetic cross-entropy"
OURS += " gravitational harmony immune"


class Done(Exception):
    pass


class Trial:
    def __init__(self, function, n, instance):
        self.problem = cocoex.BareProblem("bbob", function, n, instance)
        self.n, self.left, self.best = n, 10**4 * n, np.inf
        self.goal = self.problem.best_value() + TARGETS[-1]

    def is_over(self):
        return self.left <= 0 or self.best <= self.goal

    def __call__(self, x):
        if self.is_over():
            raise Done
        value = self.problem(x)
        self.left, self.best = self.left - 1, min(self.best, value)
        return value

    def share(self):
        return np.mean(self.best - self.problem.best_value() <= TARGETS)


def peer(name, f, start, seed):
    box = [(-5, 5)] * f.n
    if name == "cma":
        random = np.random.default_rng(seed)
        options = {"bounds": [-5, 5], "seed": seed, "verbose": -9, "verb_log": 0}
        cma.fmin2(f, lambda: random.uniform(-4, 4, f.n), 2, options, restarts=9)
    elif name == "scipy-de":
        optimize.differential_evolution(f, box, x0=start, rng=seed, tol=0, atol=1e-10, maxiter=10**6)
    elif name == "scipy-annealing":
        optimize.dual_annealing(f, box, x0=start, rng=seed, maxiter=10**6)
    else:
        options = {"adaptive": True, "xatol": 1e-11, "fatol": 1e-11, "maxfev": f.left}
        optimize.minimize(f, start, method="Nelder-Mead", bounds=box, options=options)


def ours(library, name, f, start, seed):
    doubles, handle, size = ctypes.POINTER(ctypes.c_double), ctypes.c_void_p, ctypes.c_int64

    @ctypes.CFUNCTYPE(ctypes.c_int32, handle, size, size, handle, doubles)
    def evaluate(_, n, count, points, values):
        rows = np.frombuffer((ctypes.c_double * (count * n)).from_address(points)).reshape(count, n)
        if f.is_over():
            return 2
        found = f.problem(rows).tolist()
        f.left, f.best = f.left - count, min(f.best, *found[: f.left])
        for k, value in enumerate(found):
            values[k] = value
        return 0

    method, *settings = name.split(":")
    function = library.get("function_from_population", handle, size(f.n), evaluate, None)
    problem = library.get("problem_create", handle, function)
    library.call("problem_set_bounds", problem, size(f.n), np.full(f.n, -5.0).ctypes, np.full(f.n, 5.0).ctypes)
    solver = library.get("solver_create", handle, method.encode())
    for setting in [f"seed={seed}", *settings]:
        library.call("solver_set_string", solver, *setting.encode().split(b"="))
    result = library.get("solve", handle, solver, problem, size(f.n), start.ctypes)
    for kind, made in {"result": result, "solver": solver, "problem": problem, "function": function}.items():
        library.free(kind, made)


def share(library, name, function, n, instance):
    f = Trial(function, n, instance)
    random = np.random.default_rng([function, n, instance])
    try:
        while not f.is_over():
            start, seed = random.uniform(-4, 4, n), int(random.integers(1, 2**31))
            if name == "cma" or name.startswith("scipy-"):
                peer(name, f, start, seed)
            else:
                ours(library, name, f, start, seed)
    except Done:
        pass
    return f.share()


def main():
    library = Library(sys.argv[1])
    for name in sys.argv[2:] or [*OURS.split(), "cma", "scipy-de", "scipy-annealing", "scipy-nelder-mead"]:
        for n in DIMENSIONS:
            shares = [100 * np.mean([share(library, name, k, n, i) for i in INSTANCES]) for k in FUNCTIONS]
            print(f"{name:24} n={n:<2} {np.mean(shares):5.1f}  |", *(f"{s:3.0f}" for s in shares), flush=True)


if __name__ == "__main__":
    main()
