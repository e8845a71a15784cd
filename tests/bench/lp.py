"""Solve time of simplex beside HiGHS and Clp on MPS files, on one thread, with reading left out."""

import argparse
import ctypes
import ctypes.util
import json
import statistics
import subprocess
import time
from pathlib import Path

import highspy

SHIFT = 0.01


def run_thalweg(file, arguments):
    command = [arguments.program, "solve", file, "--json", "--method=simplex", "--set=threads=1"]
    command += [f"--set={setting}" for setting in arguments.set]
    result = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    return result["seconds"], result["iterations"], result["status"] in ("converged", "infeasible")


def run_highs(file, _):
    highs = highspy.Highs()
    for name, value in [("output_flag", False), ("threads", 1), ("solver", "simplex")]:
        highs.setOptionValue(name, value)
    highs.readModel(file)
    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    answered = highs.getModelStatus() in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    return seconds, highs.getInfo().simplex_iteration_count, answered


def run_clp(file, _):
    clp = ctypes.CDLL(ctypes.util.find_library("Clp"))
    clp.Clp_newModel.restype = ctypes.c_void_p
    model = ctypes.c_void_p(clp.Clp_newModel())
    clp.Clp_setLogLevel(model, 0)
    clp.Clp_readMps(model, file.encode(), 0, 0)
    start = time.perf_counter()
    clp.Clp_initialDualSolve(model)
    outcome = time.perf_counter() - start, clp.Clp_numberIterations(model), clp.Clp_status(model) in (0, 1)
    clp.Clp_deleteModel(model)
    return outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("files", nargs="+")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--rounds", type=int, default=3, help="the solvers take turns, and medians count")
    arguments = parser.parse_args()
    solvers = {"simplex": run_thalweg, "HiGHS": run_highs, "Clp": run_clp}
    times = {name: [] for name in solvers}
    print(f"{'ms (pivots)':12}" + "".join(f"{name:>21}" for name in solvers))
    for file in arguments.files:
        rounds = [[run(file, arguments) for run in solvers.values()] for _ in range(arguments.rounds)]
        print(f"{Path(file).name.split('.mps')[0]:12}", end="")
        for name, runs in zip(solvers, zip(*rounds)):
            times[name].append(statistics.median(run[0] for run in runs))
            print(f"{1e3 * times[name][-1]:11.1f} ({runs[0][1]:6}){' ' if runs[0][2] else '!'}", end="")
        print(flush=True)
    for name, seconds in times.items():
        mean = statistics.geometric_mean(value + SHIFT for value in seconds) - SHIFT
        print(f"{name}: shifted geometric mean {1e3 * mean:.1f} ms, total {sum(seconds):.1f} s")
    pairs = list(zip(times["simplex"], times["HiGHS"]))
    print(f"HiGHS {highspy.Highs().version()} is faster on {sum(ours > theirs for ours, theirs in pairs)}", end="; ")
    print(f"the worst ratio is {max(ours / theirs for ours, theirs in pairs):.2f}", end="; ")
    print(f"{sum(ours > 5 * theirs + 0.05 for ours, theirs in pairs)} take over 5 times its time plus 50 ms")


if __name__ == "__main__":
    main()
