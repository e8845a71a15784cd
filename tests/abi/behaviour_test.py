"""Holds each method, on each problem of the catalog, to the outcome in behaviour.txt.

A pair that the record lacks must be refused. With --record, pairs that are no longer refused are added, and so are
those that have come to converge. No other line is ever rewritten.
"""

import math
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

RECORD = Path(__file__).with_name("behaviour.txt")
HEADING = "# method, problem, status, method that ran, objective, known optimum, multipliers; see behaviour_test.py\n"
CLAIMS = {"converged", "infeasible", "unbounded"}


class Outcome(NamedTuple):
    line: str
    status: str
    chosen: str
    objective: float
    optimum: float
    multipliers: list


def parse(text):
    outcomes = {}
    for line in text.splitlines():
        if line.startswith("#"):
            continue
        method, problem, status, chosen, *numbers = line.split("\t")
        objective, optimum, *multipliers = map(float, numbers)
        outcomes[method, problem] = Outcome(line, status, chosen, objective, optimum, multipliers)
    return outcomes


def near(a, b):
    return math.isclose(a, b, rel_tol=1e-4, abs_tol=1e-4)


def complaint(recorded, now):
    if now is None:
        return "is refused"
    if now.status in CLAIMS and not (now.status == "converged" and near(now.objective, now.optimum)):
        return "makes a false claim"
    if recorded is None:
        return "is no longer refused; add it with the target record_behaviour"
    if now.chosen != recorded.chosen:
        return "runs another method"
    if recorded.status != "converged":
        return None if now.status in (recorded.status, "converged") else "ends in another way"
    if now.status != "converged" or not near(now.objective, recorded.objective):
        return "has another answer"
    if len(now.multipliers) != len(recorded.multipliers) or not all(map(near, now.multipliers, recorded.multipliers)):
        return "has other multipliers"
    return None


def main():
    recorded = parse(RECORD.read_text())
    present = parse(subprocess.run([sys.argv[1]], capture_output=True, text=True, check=True).stdout)
    if "--record" in sys.argv:
        for pair, now in present.items():
            if pair not in recorded or (now.status == "converged" and recorded[pair].status != "converged"):
                recorded[pair] = now
        RECORD.write_text(HEADING + "".join(f"{recorded[pair].line}\n" for pair in sorted(recorded)))
    failures = 0
    for pair in sorted(recorded.keys() | present.keys()):
        before, now = recorded.get(pair), present.get(pair)
        if text := complaint(before, now):
            failures += 1
            print(f"{pair[0]} on '{pair[1]}' {text}\n  was: {before and before.line}\n  is:  {now and now.line}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
