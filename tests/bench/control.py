"""The swing-up of a cart-pole: cold and warm solves beside Ipopt, or with `growth` its time and memory by size.

The model is that of docs/examples/cart_pole.cpp. Both solvers get the same formulas, and run on one thread.
"""

import math
import statistics
import subprocess
import sys
import time

import numpy as np
import thalweg
from nlp import TOLERANCE, megabytes, start_watching_memory

DURATION = 2
RATES = {
    "p": "v#",
    "a": "w#",
    "v": "(u# + 0.3*sin(a#)*(0.5*w#**2 + 9.81*cos(a#))) / (1 + 0.3*sin(a#)**2)",
    "w": "(-u#*cos(a#) - sin(a#)*(0.15*w#**2*cos(a#) + 12.753)) / (0.5 + 0.15*sin(a#)**2)",
}
# Each change of the data moves the first state, or tightens the limit of the force.
CHANGES = [(0, 0), (1e-4, 0), (1e-3, 0), (1e-2, 0), (0.05, 0), (0, 0.01), (0, 0.1), (0.01, 0.5)]


class CartPole:
    def __init__(self, steps):
        self.names = [f"{letter}{k}" for k in range(steps + 1) for letter in "pavwu"]
        self.terms = [f"u{k}**2 / {steps}" for k in range(steps + 1)]
        self.rows = [
            f"{state}{k + 1} - {state}{k} - {DURATION / steps / 2} * "
            f"({rate.replace('#', str(k))} + {rate.replace('#', str(k + 1))})"
            for k in range(steps)
            for state, rate in RATES.items()
        ]
        self.guess = np.outer(np.linspace(0, 1, steps + 1), [1, math.pi, 0, 0, 0]).ravel()

    def bounds(self, angle=0, tightening=0):
        upper = np.tile([2, np.inf, np.inf, np.inf, 12 - tightening], len(self.names) // 5)
        lower = -upper
        lower[:4] = upper[:4] = [0, angle, 0, 0]
        lower[-5:-1] = upper[-5:-1] = self.guess[-5:-1]
        return lower, upper

    def problem(self):
        problem = thalweg.Problem(thalweg.Function.from_formula("+".join(self.terms), self.names))
        return problem.set_formula_constraints([f"{row} = 0" for row in self.rows], self.names).set_bounds(
            *self.bounds()
        )

    def ipopt(self, **settings):
        import casadi

        x = casadi.SX.sym("x", len(self.names))
        scope = dict(zip(self.names, casadi.vertsplit(x))) | {"sin": casadi.sin, "cos": casadi.cos}
        f, g = (casadi.vertcat(*(eval(text, scope) for text in texts)) for texts in (self.terms, self.rows))
        settings |= {"tol": TOLERANCE, "print_level": 0, "sb": "yes"}
        return casadi.nlpsol(
            "ipopt", "ipopt", {"x": x, "f": casadi.sum1(f), "g": g}, {"print_time": False, "ipopt": settings}
        )


def timed(solve):
    times = []
    for _ in range(5):
        start = time.perf_counter()
        answer = solve()
        times.append(time.perf_counter() - start)
    return answer, 1e3 * statistics.median(times)


def compare(steps):
    model = CartPole(steps)
    problem = model.problem()
    pushes = {
        f"warm_start_{name}": 1e-9 for name in ["bound_push", "bound_frac", "slack_bound_push", "mult_bound_push"]
    }
    cold_ipopt = model.ipopt()
    # Ipopt's warm start is given the best of several first barrier parameters for each change.
    warm_ipopts = [model.ipopt(warm_start_init_point="yes", mu_init=mu, **pushes) for mu in (1e-3, 1e-5, 1e-7, 1e-9)]

    def run_ipopt(solver, bounds, **start):
        answer, time_taken = timed(lambda: solver(lbx=bounds[0], ubx=bounds[1], lbg=0, ubg=0, **start))
        return solver.stats()["iter_count"] if solver.stats()["success"] else math.inf, time_taken, answer

    def report(title, ours, time_taken, theirs):
        print(
            f"{steps:5} steps, {title:34} {ours.status} {ours.iterations:3} {time_taken:8.2f} ms "
            f"{ours.objective:11.6f};  Ipopt {theirs[0]:3} {theirs[1]:8.2f} ms {float(theirs[2]['f']):11.6f}"
        )

    first, time_taken = timed(lambda: thalweg.solve(problem, model.guess, threads=1))
    theirs = run_ipopt(cold_ipopt, model.bounds(), x0=model.guess)
    report("cold", first, time_taken, theirs)
    start = {"x0": theirs[2]["x"], "lam_x0": theirs[2]["lam_x"], "lam_g0": theirs[2]["lam_g"]}
    for angle, tightening in CHANGES:
        bounds = model.bounds(angle, tightening)
        problem.set_bounds(*bounds).warm_start(first)
        theirs = min((run_ipopt(solver, bounds, **start) for solver in warm_ipopts), key=lambda run: run[:2])
        report(f"angle {angle}, force limit -{tightening}", *timed(lambda: thalweg.solve(problem, threads=1)), theirs)


def measure_growth(variables):
    model = CartPole(variables // 5)
    before = start_watching_memory()
    start = time.perf_counter()
    problem = model.problem()
    building = time.perf_counter() - start
    result = thalweg.solve(problem, model.guess, threads=1)
    print(
        f"{variables:8} variables: {result.status} at {result.objective:.4f} in {result.iterations} iterations; "
        f"for each variable {1e9 * result.seconds / result.iterations / variables:.0f} ns an iteration, "
        f"{1e9 * building / variables:.0f} ns to build, and "
        f"{2**20 * (megabytes('VmHWM') - before) / variables:.0f} bytes"
    )


if __name__ == "__main__":
    if sys.argv[1:] == ["growth"]:
        for size in (10**4, 10**5, 10**6):
            subprocess.run([sys.executable, __file__, str(size)], check=True)
    elif sys.argv[1:]:
        measure_growth(int(sys.argv[1]))
    else:
        for count in (100, 1000):
            compare(count)
