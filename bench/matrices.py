"""Time distance matrices, tuning, threads and nearest neighbours."""

from __future__ import annotations

from functools import partial

import numpy as np
from gudhi.representations import BottleneckDistance
from sklearn.model_selection import train_test_split

import workloads
from measure import SLOPE, best_time, duration, header, parser, row, times
from prokhorov import nearest_neighbors, pairwise_distances
from prokhorov.sklearn import ProkhorovDistanceCV

COEF = (0, SLOPE)


def compare(task: str, baseline: str, theirs: float, ours: float) -> None:
    row(task, duration(ours), baseline, duration(theirs), times(theirs / ours))


def training_half(name: str, diagrams: list[workloads.Diagram], labels: object) -> None:
    X, _, y, _ = train_test_split(diagrams, labels, test_size=0.5, random_state=42)
    gudhis, their_matrix = best_time(lambda: BottleneckDistance().fit_transform(X))
    too_high = their_matrix - pairwise_distances(X, metric="bottleneck")
    if too_high.min() < -1e-12:
        raise SystemExit(f"{name}: a bottleneck distance is above GUDHI's")
    ours, _ = best_time(lambda: pairwise_distances(X, coef=COEF), 3)
    compare(f"{name}: matrix of {len(X)}", "GUDHI's matrix", gudhis, ours)
    tuner = ProkhorovDistanceCV([[0, slope] for slope in range(10, 100)])
    tuning, _ = best_time(lambda: tuner.fit(X, y), 3)
    compare(f"{name}: tuning 90 slopes, 5 folds", "GUDHI's matrix", gudhis, tuning)


def threads(X: list[workloads.Diagram]) -> None:
    matrix = partial(pairwise_distances, X, coef=COEF)
    rounds = [[best_time(partial(matrix, n_jobs=n), 0)[0] for n in (1, 2)] for _ in range(5)]
    compare(f"outlier_pixels: matrix of {len(X)}, 2 threads", "1 thread", *np.min(rounds, axis=0))


def neighbours(diagrams: list[workloads.Diagram]) -> None:
    """Each of the 5,000 diagrams takes half of its points from each of two public ones."""
    rng = np.random.default_rng(0)
    X = [
        np.vstack([diagrams[i][::2], diagrams[j][1::2]])
        for i, j in rng.integers(0, len(diagrams), (5000, 2))
    ]
    full, matrix = best_time(lambda: pairwise_distances(X, coef=COEF))
    ours, (_, indices) = best_time(lambda: nearest_neighbors(X, coef=COEF))
    np.fill_diagonal(matrix, np.inf)
    if not np.array_equal(indices, np.argsort(matrix, axis=1, kind="stable")[:, :5]):
        raise SystemExit("the neighbours disagree with the matrix")
    compare("5 neighbours among 5,000", "our full matrix", full, ours)


def main() -> None:
    data = parser(__doc__).parse_args().data
    header("Task", "Time", "Against", "Time", "Ratio")
    for name in ("outlier_pixels", "shapes_h0"):
        training_half(name, *workloads.collection(name, data))
    diagrams, _ = workloads.collection("outlier_pixels", data)
    threads(diagrams)
    neighbours(diagrams)


if __name__ == "__main__":
    main()
