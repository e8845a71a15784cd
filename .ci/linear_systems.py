"""Checks that cg, with its default options, solves each Matrix Market file to a relative residual of 1e-8.

Usage: linear_systems.py PROGRAM FILE.mtx.gz...   The files are symmetric, in the coordinate format.
The residual is computed here, from the file and with exactly rounded sums.
"""

import gzip
import json
import math
import subprocess
import sys


def relative_residual(path: str, x: list[float]) -> float:
    """|A ones - A x| / |A ones|"""
    with gzip.open(path, "rt") as text:
        entries = [line.split() for line in text if line.strip() and not line.startswith("%")][1:]
    rows: list[dict[int, float]] = [{} for _ in x]
    for row, col, value in entries:
        i, j = int(row) - 1, int(col) - 1
        rows[i][j] = rows[j][i] = float(value)
    residual = [math.fsum(a * (1 - x[j]) for j, a in row.items()) for row in rows]
    return math.hypot(*residual) / math.hypot(*(math.fsum(row.values()) for row in rows))


def is_solved(program: str, path: str) -> bool:
    done = subprocess.run([program, "linsolve", path, "--method", "cg", "--json"], stdout=subprocess.PIPE, check=False)
    answer = json.loads(done.stdout)
    residual = relative_residual(path, answer["x"])
    print(f"{path}: {answer['status']} in {answer['iterations']} iterations, relative residual {residual:.2e}")
    return answer["status"] == "converged" and residual <= 1e-8


if __name__ == "__main__":
    solved = [is_solved(sys.argv[1], path) for path in sys.argv[2:]]
    sys.exit(0 if solved and all(solved) else 1)
