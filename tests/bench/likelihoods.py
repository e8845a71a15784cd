"""Calls to maximize likelihoods of four parameters from values alone, beside SciPy's default method."""

import numpy as np
import thalweg
from scipy import optimize, special


def likelihoods(random, count):
    features = np.column_stack([np.ones(count), random.normal(size=(count, 3))])
    readings = features[:, :3] @ [1, 2, -0.5] + 1.5 * random.normal(size=count)
    outcomes = random.random(count) < special.expit(features @ [0.5, 1, -1, 0.3])
    events = random.poisson(np.exp(features @ [1, 0.3, -0.2, 0.1]))
    mixed = random.normal(np.where(random.random(count) < 0.4, -2, 3))
    sizes = random.uniform(0, 50, count)
    prices = 100 + 3 * sizes + (5 + 0.2 * sizes) * random.normal(size=count)

    def normal(values, mean, log_deviation):
        return log_deviation + ((values - mean) / np.exp(log_deviation)) ** 2 / 2

    def mixture(p):
        first = special.log_expit(p[0]) - normal(mixed, p[1], p[3])
        return -np.logaddexp(first, special.log_expit(-p[0]) - normal(mixed, p[2], p[3])).sum()

    zeros = np.zeros(4)
    return {
        "normal": (lambda p: normal(readings, features[:, :3] @ p[:3], p[3]).sum(), zeros),
        "logistic": (lambda p: (np.logaddexp(0, features @ p) - outcomes * (features @ p)).sum(), zeros),
        "Poisson": (lambda p: (np.exp(features @ p) - events * (features @ p)).sum(), zeros),
        "mixture": (mixture, [0, -1, 1, 0]),
        "growing variance": (lambda p: normal(prices, p[0] + p[1] * sizes, p[2] + p[3] * sizes).sum(), [90, 1, 3, 0]),
    }


def main():
    runs = {}
    with np.errstate(all="ignore"):
        for seed in range(36):
            for name, (f, start) in likelihoods(np.random.default_rng(seed), 50 * 10 ** (seed % 3)).items():
                ours = thalweg.minimize(f, start)
                runs.setdefault(name, []).append((ours.converged, ours.evaluations / optimize.minimize(f, start).nfev))
    for name, found in runs.items():
        converged, ratios = np.transpose(found)
        share = f"{converged.sum():.0f} of {len(found)} converge"
        print(f"{name}: {share}, in {np.median(ratios):.1f} times SciPy's calls, and {ratios.max():.1f} at most")


if __name__ == "__main__":
    main()
