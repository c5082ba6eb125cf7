"""How the accuracy of 5 nearest neighbours depends on `calibrate_coef`'s share of outliers.

Each diagram is classified by all the others. A share of 0 is the bottleneck distance.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from labelled import Labelled, load
from prokhorov import calibrate_coef, nearest_neighbors

SHARES = [0, 0.05, 0.1, 0.15, 0.25, 0.35, 0.5, 0.65, 0.8]


def accuracy(data: Labelled, share: float) -> float:
    # Ties go by index, which must therefore say nothing of the class.
    order = np.random.default_rng(0).permutation(len(data.labels))
    diagrams = [data.diagrams[i] for i in order]
    _, labels = np.unique(data.labels[order], return_inverse=True)
    coef = calibrate_coef(diagrams, share) if share else [1.0]
    _, neighbours = nearest_neighbors(diagrams, coef=coef, n_jobs=-1)
    return float(np.mean([np.bincount(votes).argmax() for votes in labels[neighbours]] == labels))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument(
        "--data", type=Path, nargs="+", required=True, help="labelled .npz collections"
    )
    arguments.add_argument("--figure", type=Path, default=Path("outlier_shares.png"))
    options = arguments.parse_args()
    figure, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
    print(f"| Data | {' | '.join(map(str, SHARES))} |\n" + "|---" * (1 + len(SHARES)) + "|")
    for data in (collection for path in options.data for collection in load(path)):
        scores = [accuracy(data, share) for share in SHARES]
        print(f"| {data.name} | {' | '.join(f'{score:.2f}' for score in scores)} |", flush=True)
        ax.plot(SHARES, scores, "o-", label=data.name)
    ax.set(xlabel="outliers, as a share (0 is the bottleneck distance)", ylabel="accuracy")
    figure.legend(loc="outside right center")
    figure.savefig(options.figure, dpi=100)


if __name__ == "__main__":
    main()
