"""Solve time and memory of interior-point beside its peers, on one thread, at the tolerance 1e-8.

The file decides the peers: HiGHS's interior point for MPS, PIQP and Clarabel for QPS, Clarabel for CBF, CSDP for SDPA.
Reading is left out. Each solve runs in a process of its own, and its memory is the growth of that one's peak,
without the pages of code.
"""

import argparse
import ctypes
import gzip
import json
import os
import signal
import statistics
import time
from ctypes import byref, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import clarabel
import highspy
import numpy as np
import piqp
from c_library import Library
from scipy import sparse

SHIFT = 0.01
TOLERANCE = 1e-8


class Model(Library):
    """A file, read by our own library."""

    def __init__(self, library, path):
        super().__init__(library)
        self.path, self.handle = path, self.get("problem_read", c_void_p, path.encode(), None, None, None)

    def count(self, name):
        return self.get("problem_get_int", c_int64, self.handle, name.encode()).value

    def array(self, name):
        length = self.get("problem_get_array", c_int64, self.handle, name.encode(), c_int64(0), None)
        values = np.empty(length.value)
        self.get("problem_get_array", c_int64, self.handle, name.encode(), length, values.ctypes)
        return values

    def matrix(self, name, rows):
        handle = self.get("problem_get_matrix", c_void_p, self.handle, name.encode())
        count = self.get("matrix_get_triplets", c_int64, handle, c_int64(0), None, None, None)
        i, j, values = (np.empty(count.value, kind) for kind in (np.int64, np.int64, float))
        self.get("matrix_get_triplets", c_int64, handle, count, i.ctypes, j.ctypes, values.ctypes)
        return sparse.csr_matrix((values, (i, j)), shape=(self.count(rows), self.count("variables")))

    def objective(self):
        sense = -1 if self.count("maximize") else 1
        return sparse.triu(sense * self.matrix("quadratic", "variables"), format="csc"), sense * self.array("cost")


# Each of these prepares the data, and returns the solve, which gives its iterations and whether it has an answer.


def thalweg(model, arguments):
    solver = model.get("solver_create", c_void_p, b"interior-point")
    for setting in ["threads=1", *arguments.set]:
        model.call("solver_set_string", solver, *setting.encode().split(b"="))

    def solve():
        result = model.get("solve", c_void_p, solver, model.handle, c_int64(0), None)
        status = model.get("result_get_string", c_char_p, result, b"status").value
        iterations = model.get("result_get_int", c_int64, result, b"iterations").value
        return iterations, status in (b"converged", b"infeasible", b"unbounded")

    return solve


def highs_ipm(model, _):
    highs = highspy.Highs()
    for name, value in [("output_flag", False), ("threads", 1), ("solver", "ipm"), ("run_crossover", "off")]:
        highs.setOptionValue(name, value)
    highs.readModel(model.path)

    def solve():
        highs.run()
        answers = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
        return highs.getInfo().ipm_iteration_count, highs.getModelStatus() in answers

    return solve


def piqp_sparse(model, _):
    rows, lower, upper = model.matrix("constraints", "rows"), model.array("row_lower"), model.array("row_upper")
    equal = lower == upper
    data = [*model.objective(), rows[equal].tocsc(), lower[equal], rows[~equal].tocsc(), lower[~equal], upper[~equal]]
    data += [model.array("lower"), model.array("upper")]

    def solve():
        solver = piqp.SparseSolver()
        for name in ("eps_abs", "eps_rel", "eps_duality_gap_abs", "eps_duality_gap_rel"):
            setattr(solver.settings, name, TOLERANCE)
        solver.setup(*data)
        solved = solver.solve() == piqp.PIQP_SOLVED
        return solver.result.info.iter, solved

    return solve


def second_order_rows(model):
    """The cones, and their rows as b - Ax."""
    cones, mix = [], sparse.identity(model.count("cone_rows"), format="lil")
    for k in range(model.count("cones")):
        kind, first = c_int(), c_int64()
        size = model.get(
            "problem_get_cone", c_int64, model.handle, c_int64(k), byref(kind), byref(c_double()), byref(first)
        )
        assert kind.value <= 1, "only second-order and rotated cones are translated"
        cones.append(clarabel.SecondOrderConeT(size.value))
        if kind.value == 1:
            i = first.value
            mix[i, i] = mix[i, i + 1] = mix[i + 1, i] = 0.5**0.5
            mix[i + 1, i + 1] = -(0.5**0.5)
    return cones, -mix @ model.matrix("cone_matrix", "cone_rows"), mix @ model.array("cone_offset")


def clarabel_default(model, _):
    lines = sparse.vstack([model.matrix("constraints", "rows"), sparse.identity(model.count("variables"))], "csr")
    lower, upper = (np.concatenate([model.array(f"row_{side}"), model.array(side)]) for side in ("lower", "upper"))
    equal = lower == upper
    below, above = ~equal & np.isfinite(lower), ~equal & np.isfinite(upper)
    cones, cone_matrix, cone_offset = second_order_rows(model)
    matrix = sparse.vstack([lines[equal], -lines[below], lines[above], cone_matrix], "csc")
    offset = np.concatenate([lower[equal], -lower[below], upper[above], cone_offset])
    cones = [clarabel.ZeroConeT(equal.sum()), clarabel.NonnegativeConeT(below.sum() + above.sum()), *cones]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    data = [*model.objective(), matrix, offset, cones, settings]

    def solve():
        solution = clarabel.DefaultSolver(*data).solve()
        return solution.iterations, solution.status == clarabel.SolverStatus.Solved

    return solve


class BlockMatrix(ctypes.Structure):
    _fields_ = (("count", c_int), ("blocks", c_void_p))


def csdp(model, _):
    library = ctypes.CDLL("libsdp.so.0")
    plain = os.memfd_create("model")
    with open(plain, "wb", closefd=False) as copy:
        copy.write((gzip.open if model.path.endswith(".gz") else open)(model.path, "rb").read())
    order, count, cost, sides, matrices = c_int(), c_int(), BlockMatrix(), c_void_p(), c_void_p()
    data = order, count, cost, sides, matrices
    assert library.read_prob(f"/proc/self/fd/{plain}".encode(), *map(byref, data), 0) == 0

    def solve():
        point = [byref(BlockMatrix()), byref(c_void_p()), byref(BlockMatrix())]
        library.initsoln(*data, *point)
        return 0, library.easy_sdp(*data, c_double(0), *point, byref(c_double()), byref(c_double())) <= 2

    return solve


PEERS = {
    ".mps": {"HiGHS": highs_ipm},
    ".qps": {"PIQP": piqp_sparse, "Clarabel": clarabel_default},
    ".cbf": {"Clarabel": clarabel_default},
    ".dat-s": {"CSDP": csdp},
}


def megabytes(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024


def measure(solve, limit):
    """Seconds, megabytes, iterations and success."""
    reader, writer = os.pipe()
    ctypes.CDLL(None).malloc_trim(0)
    if (child := os.fork()) == 0:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        signal.alarm(limit)
        before, start = megabytes("RssAnon"), time.perf_counter()
        outcome = solve()
        seconds = time.perf_counter() - start
        os.write(writer, json.dumps([seconds, megabytes("VmHWM") - megabytes("RssFile") - before, *outcome]).encode())
        os._exit(0)
    os.close(writer)
    os.waitpid(child, 0)
    with open(reader) as pipe:
        return json.loads(pipe.read() or f"[{limit}, 0, 0, false]")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="libthalweg.so")
    parser.add_argument("files", nargs="+", help="all of one kind")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--rounds", type=int, default=3, help="the solvers take turns, and medians count")
    parser.add_argument("--seconds", type=int, default=60, help="the limit of one solve")
    arguments = parser.parse_args()
    solvers = {"thalweg": thalweg, **PEERS[Path(arguments.files[0].removesuffix(".gz")).suffix]}
    table = []
    print(f"{'ms, MB (iterations)':20}" + "".join(f"{name:>24}" for name in solvers))
    for file in arguments.files:
        model = Model(arguments.library, file)
        solves = [prepare(model, arguments) for prepare in solvers.values()]
        rounds = [[measure(solve, arguments.seconds) for solve in solves] for _ in range(arguments.rounds)]
        table.append([sorted(runs)[len(runs) // 2] for runs in zip(*rounds)])
        cells = (f"{1e3 * time:10.1f} {size:6.1f} ({steps:3}){' !'[not done]}" for time, size, steps, done in table[-1])
        print(f"{Path(file).name.split('.')[0]:20}" + "".join(cells), flush=True)
    for k, name in enumerate(solvers):
        mean = statistics.geometric_mean(row[k][0] + SHIFT for row in table) - SHIFT
        print(f"{name}: shifted geometric mean {1e3 * mean:.1f} ms, {sum(row[k][3] for row in table)} answers", end="")
        if k > 0:
            memory = max(row[0][1] / row[k][1] for row in table if row[k][1] > 0)
            print(f", faster on {sum(row[k][0] < row[0][0] for row in table)}", end="")
            print(f"; we need at worst {max(row[0][0] / row[k][0] for row in table):.2f} times its time", end="")
            print(f" and {memory:.2f} times its memory", end="")
        print()


if __name__ == "__main__":
    main()
