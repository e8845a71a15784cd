"""The time to read each format at a usual size and at ten times that, also in shapes that invite quadratic time."""

import tempfile
import timeit
import warnings
from pathlib import Path

import numpy as np
import thalweg
from thalweg import Dataset, Function, Matrix, Program

ENTRIES = 200_000


def linear_program(entries):
    random, n = np.random.default_rng(0), entries // 5
    rows, cols = random.integers(n // 2, size=entries), np.arange(entries) // 5
    a = Matrix.from_triplets((n // 2, n), rows, cols, random.random(entries).round(5) + 1)
    return Program(np.ones(n), a, row_lower=np.ones(n // 2), lower=np.zeros(n))


def model(suffix):
    def prepare(path, entries):
        linear_program(entries).write(path, suffix)
        return lambda: Program.read(path, suffix)

    return prepare


def answer(kind):
    def prepare(path, entries):
        n = entries // 5
        program = Program(-np.ones(n), Matrix.from_triplets((0, n), [], [], []), upper=np.ones(n))
        result = thalweg.solve(program, method="simplex")
        if kind == "solution":
            program.write_solution(result, path)
            return lambda: program.read_solution(path)
        program.warm_start(result).write_basis(path)
        return lambda: program.read_basis(path)

    return prepare


def text(read, compose):
    def prepare(path, entries):
        path.write_text(compose(entries))
        return lambda: read(path)

    return prepare


def formula(path):
    source = path.read_text()
    return Function.from_formula(source, thalweg.formula_names(source))


def terms(count):
    return " + ".join(f"1.5 * x{j}" for j in range(count))


def wide_table(entries):
    return ",".join(f"c{j}" for j in range(entries // 4)) + "\n" + ("1.5," * (entries // 4 - 1) + "1\n") * 3


def coordinates(entries):
    lines = "".join(f"{k * 7919 % entries + 1} {k + 1} 1.5\n" for k in range(entries))
    return f"%%MatrixMarket matrix coordinate real general\n{entries} {entries} {entries}\n{lines}"


CASES = {
    "MPS": model("mps"),
    "LP": model("lp"),
    "LP in one line": text(Program.read, lambda count: f"min\n{terms(count // 5).replace('* ', '')}\nend\n"),
    "CBF": model("cbf"),
    "SDPA": model("sdpa"),
    "LIBSVM": text(Dataset.read_libsvm, lambda count: "1 3:0.25 17:1 40:-2.5 41:1 900:7\n" * (count // 5)),
    "LIBSVM in one line": text(Dataset.read_libsvm, lambda count: "1" + "".join(f" {j + 1}:2" for j in range(count))),
    "CSV": text(Dataset.read_csv, lambda count: "a,b,c,d,y\n" + "1.5,-2,0.25,7,1\n" * (count // 5)),
    "CSV of four rows": text(Dataset.read_csv, wide_table),
    "Matrix Market": text(Matrix.read_matrix_market, coordinates),
    "solution": answer("solution"),
    "basis": answer("basis"),
    "formula": text(formula, lambda count: terms(count // 5)),
}


def main():
    warnings.simplefilter("ignore")
    print(f"{'':20}{'MB':>8}{'ms':>8}{'MB':>8}{'ms':>8}  growth of the time for a byte")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file")
        for name, prepare in CASES.items():
            figures = []
            for entries in (ENTRIES, 10 * ENTRIES):
                seconds = min(timeit.repeat(prepare(path, entries), number=1, repeat=3))
                figures += [path.stat().st_size / 1e6, 1e3 * seconds]
            growth = figures[3] / figures[2] / (figures[1] / figures[0])
            print(f"{name:20}" + "".join(f"{figure:8.1f}" for figure in figures) + f"{growth:8.2f}", flush=True)


if __name__ == "__main__":
    main()
