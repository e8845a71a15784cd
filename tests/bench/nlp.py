"""Solve time and memory on .nl files, beside Ipopt with MUMPS as CasADi ships it.

Both run on one thread at the tolerance 1e-6, with exact derivatives. The time includes their evaluation, and leaves out
reading and the building of derivatives. Each solve has a process of its own, whose growth is its memory.
"""

import argparse
import ctypes
import gzip
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from c_library import Library

SHIFT = 0.01
TOLERANCE = 1e-6
# Below this many megabytes the growth of a process says little.
LEAST_MEMORY = 2


def megabytes(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1024


def start_watching_memory():
    """Returns what the process holds now, after it has given back what is free and forgotten its peak."""
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    return megabytes("VmRSS")


def thalweg_solver(file, arguments):
    library = Library(arguments.library)
    problem = library.get("problem_read", ctypes.c_void_p, file.encode(), None, None, None)

    def solve():
        solver = library.get("solver_create", ctypes.c_void_p, arguments.method.encode())
        for setting in ["threads=1", f"time_limit={arguments.seconds}", *arguments.set]:
            library.call("solver_set_string", solver, *(part.encode() for part in setting.split("=")))
        result = library.get("solve", ctypes.c_void_p, solver, problem, ctypes.c_int64(0), None)
        status = library.get("result_get_string", ctypes.c_char_p, result, b"status").value
        iterations = library.get("result_get_int", ctypes.c_int64, result, b"iterations").value
        library.free("result", result)
        library.free("solver", solver)
        return status == b"converged", iterations

    return solve


def ipopt_solver(file, arguments):
    import casadi

    model = casadi.NlpBuilder()
    with tempfile.NamedTemporaryFile(suffix=".nl") as plain:
        plain.write((gzip.open if file.endswith(".gz") else open)(file, "rb").read())
        plain.flush()
        model.import_nl(plain.name)
    settings = {"tol": TOLERANCE, "print_level": 0, "sb": "yes", "max_wall_time": arguments.seconds}
    solver = casadi.nlpsol("ipopt", "ipopt", model, {"expand": True, "print_time": False, "ipopt": settings})
    lists = {"x0": model.x_init, "lbx": model.x_lb, "ubx": model.x_ub, "lbg": model.g_lb, "ubg": model.g_ub}
    data = {name: casadi.DM(values) for name, values in lists.items()}

    def solve():
        solver(**data)
        return solver.stats()["success"], solver.stats()["iter_count"]

    return solve


SOLVERS = {"Thalweg": thalweg_solver, "Ipopt": ipopt_solver}


def measure(arguments):
    """The first solve gives the memory. Quick ones are repeated, so that loading the libraries does not count."""
    solve = SOLVERS[arguments.child](arguments.files[0], arguments)
    before = start_watching_memory()
    times = []
    while len(times) < 5 and sum(times) < 1:
        start = time.perf_counter()
        solved, iterations = solve()
        times.append(time.perf_counter() - start)
        if len(times) == 1:
            peak = megabytes("VmHWM")
    outcome = {"solved": solved, "iterations": iterations, "seconds": statistics.median(times)}
    print(json.dumps(outcome | {"growth": peak - before, "peak": peak}))


def run(name, file, arguments):
    command = [sys.executable, __file__, arguments.library, file, f"--child={name}", f"--method={arguments.method}"]
    command += [f"--seconds={arguments.seconds}", *(f"--set={setting}" for setting in arguments.set)]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=arguments.seconds + 60, check=True)
        return json.loads(done.stdout.splitlines()[-1])
    except (subprocess.SubprocessError, json.JSONDecodeError):
        return None


def shifted_mean(times):
    return 1e3 * (statistics.geometric_mean(value + SHIFT for value in times) - SHIFT)


def summarize(pairs, limit):
    read = [pair for pair in pairs if all(pair)]
    both = [pair for pair in read if all(run["solved"] for run in pair)]
    print(f"{len(read)} of {len(pairs)} files ran under both, and both solved {len(both)}")
    for title, chosen in [("all that ran, a failure as the time limit", read), ("those that both solved", both)]:
        ours, theirs = (
            shifted_mean(run["seconds"] if run["solved"] else limit for run in runs) for runs in zip(*chosen)
        )
        print(f"{title}: {ours:.2f} ms against {theirs:.2f} ms, {theirs / ours:.2f} times faster")
    for name, runs in zip(SOLVERS, zip(*read)):
        print(f"{name} solved {sum(run['solved'] for run in runs)}")
    slower = [ours["seconds"] / theirs["seconds"] for ours, theirs in both if ours["seconds"] > theirs["seconds"]]
    print(f"Ipopt is faster on {len(slower)}, by at most {max(slower, default=1):.1f}")
    for field, title in [("growth", "growth during the solve"), ("peak", "peak of the process")]:
        ratios = [max(ours[field], LEAST_MEMORY) / max(theirs[field], LEAST_MEMORY) for ours, theirs in both]
        print(f"memory, {title}: {statistics.geometric_mean(ratios):.2f} times Ipopt's, at most {max(ratios):.2f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("files", nargs="+")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--child", choices=SOLVERS, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        return measure(arguments)
    print(f"{'ms (iterations) MB':18}" + "".join(f"{name:>27}" for name in SOLVERS))
    pairs = []
    for file in arguments.files:
        pairs.append([run(name, file, arguments) for name in SOLVERS])
        cells = [
            f"{1e3 * r['seconds']:11.2f} ({r['iterations']:5}){' ' if r['solved'] else '!'}{r['growth']:7.1f}"
            if r
            else f"{'did not run':>27}"
            for r in pairs[-1]
        ]
        print(f"{Path(file).name.split('.nl')[0]:18}{''.join(cells)}", flush=True)
    return summarize(pairs, arguments.seconds)


if __name__ == "__main__":
    main()
