"""Oracle calls of bfgs and nonlinear-cg beside SciPy's BFGS and CG, to a gradient of 1e-6."""

import argparse
import ctypes
import statistics
import warnings

import numpy as np
import scipy.optimize

PEERS = {"bfgs": "BFGS", "nonlinear-cg": "CG"}


def compare(library, method, arguments):
    words = [word.encode() for setting in arguments.set for word in setting.split("=")]
    settings = (ctypes.c_char_p * (len(words) + 1))(*words, None)
    solved = np.zeros(2, dtype=int)
    ratios = []
    for index in range(library.problem_count()):

        def evaluate(x, index=index):
            gradient = np.empty_like(x)
            return library.problem_evaluate(index, x.ctypes, gradient.ctypes), gradient

        def counted(x):
            nonlocal their_calls
            their_calls += 1
            return evaluate(x)

        space = np.empty(100)
        x = arguments.start_factor * space[: library.problem_start(index, space.ctypes)]
        their_calls = 0
        options = {"gtol": 1e-6, "maxiter": 100_000}
        theirs = scipy.optimize.minimize(counted, x.copy(), jac=True, method=PEERS[method], options=options)
        our_calls = library.problem_solve(index, method.encode(), settings, x.ctypes)
        done = [np.abs(evaluate(point)[1]).max() <= 1e-6 for point in (x, theirs.x)]
        solved += done
        if all(done):
            ratios.append(our_calls / their_calls)
        if arguments.verbose:
            print(f"{library.problem_name(index).decode():26}{our_calls:7} {done[0]!s:6}{their_calls:7} {done[1]}")
    ratio = statistics.geometric_mean(ratios)
    print(f"{method} solves {solved[0]}, SciPy {scipy.__version__} {solved[1]}; calls where both do: {ratio:.3f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="the path of libproblem_library.so")
    parser.add_argument("--method", choices=PEERS)
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--start-factor", type=float, default=1)
    parser.add_argument("--verbose", action="store_true")
    arguments = parser.parse_args()
    library = ctypes.CDLL(arguments.library)
    library.problem_evaluate.restype = ctypes.c_double
    library.problem_name.restype = ctypes.c_char_p
    warnings.simplefilter("ignore")
    for method in [arguments.method] if arguments.method else PEERS:
        compare(library, method, arguments)


if __name__ == "__main__":
    main()
