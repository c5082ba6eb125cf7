"""Nearest neighbours in collections large enough for the tree, against the sorted matrix."""

import numpy as np
import pytest

from cases import SHAPES, half_long, inf
from prokhorov import DiagramIndex, nearest_neighbors, pairwise_distances

OPTIONS = [
    {"metric": "bottleneck"},
    {"coef": [0, 3]},
    {"coef": [0, 40], "internal_p": 2},
    {"coef": [0, 5], "e": 0.1},
    {"coef": [2, 1], "internal_p": 3.5},
    {"f": lambda t: min(8 * t, 2) * (t > 0.05)},
    {"metric": "wasserstein"},
    {"metric": "wasserstein", "order": 1.5, "internal_p": 1},
    {"metric": "wasserstein", "order": 3},
]


def check(X, Y, k, **options):
    matrix = pairwise_distances(X, Y, **options)
    if Y is None:
        np.fill_diagonal(matrix, np.nan)
    order = np.argsort(matrix, axis=1, kind="stable")[:, :k]
    distances, indices = nearest_neighbors(X, Y, k, **options)
    np.testing.assert_array_equal(indices, order)
    np.testing.assert_array_equal(distances, np.take_along_axis(matrix, order, axis=1))
    if Y is not None:
        check_index(DiagramIndex(Y, **options), X, matrix, k)


def check_index(index, Q, matrix, k):
    order = np.argsort(matrix, axis=1, kind="stable")
    rising = np.take_along_axis(matrix, order, axis=1)
    np.testing.assert_array_equal(index.query(Q[:9], k), (rising[:9, :k], order[:9, :k]))
    np.testing.assert_array_equal(index.distances(Q[:2]), matrix[:2])
    for radius in (0, rising[0, k], inf):
        for i, found in enumerate(zip(*index.radius_neighbors(Q[:4], radius), strict=True)):
            inside = rising[i] <= radius
            np.testing.assert_array_equal(found, (rising[i, inside], order[i, inside]))


@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("shape", ["uniform", "ties", "repeated", "essential", "scales"])
def test_small_diagrams(shape, options):
    rng = np.random.default_rng(0)
    X = [SHAPES[shape](rng, rng.choice([0, 1, 2, 3, 3, 9])) for _ in range(200)]
    check(X, None, 3, n_jobs=2, **options)
    check(X[:50], X[30:], 4, **options)


@pytest.mark.parametrize(
    ("step", "options"), half_long([1 / 8, 0.1, 1e-320, 1e305], OPTIONS[:4] + OPTIONS[6:7])
)
def test_larger_diagrams_in_a_row(step, options):
    """Bounds are as tight as can be, so rounding decides them."""
    rng = np.random.default_rng(1)
    start = rng.integers((0, 900), (9, 909), (20, 2))
    X = [(start + shift) * step for shift in rng.integers(0, 70, 140)]
    check(X, None, 4, n_jobs=2, **options)
    check(X[::-1], X, 4, **options)


@pytest.mark.parametrize("k", [1, 7, 20, 40])
@pytest.mark.parametrize("size", [20, 70, 230])
def test_each_way_to_fill_the_lists(size, k):
    rng = np.random.default_rng(2)
    X = [SHAPES["ties"](rng, size) + i // 4 for i in range(70)]
    check(X, None, k, coef=[0, 2])


@pytest.mark.parametrize("slope", [1, 50])
@pytest.mark.parametrize("size", [2, 20])
def test_the_tree_is_kept_or_given_up_after_a_trial(size, slope):
    """Sketches tell diagrams of two points apart, but not those of twenty alike."""
    rng = np.random.default_rng(3)
    X = [SHAPES["uniform"](rng, size) for _ in range(530)]
    check(X, None, 5, coef=[0, slope], n_jobs=2)
    check(X[:130], X, 5, coef=[0, slope])


def test_collections_of_equal_empty_or_infinitely_distant_diagrams():
    for X in ([[[0, 1]]] * 150, [[]] * 150, [[[0, inf]] * i for i in range(150)]):
        check(X, None, 5, metric="bottleneck")


def test_progress_rises_to_its_total():
    rng = np.random.default_rng(0)
    reports = []
    X = [SHAPES["uniform"](rng, 3) for _ in range(5000)]
    nearest_neighbors(X, progress=lambda *report: reports.append(report))
    assert reports[-1] == (5000 * 5001 // 2,) * 2
    assert reports == sorted(reports)
