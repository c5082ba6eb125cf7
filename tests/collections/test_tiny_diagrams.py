"""Matrices take four pairs of tiny diagrams at once, and must give what single calls give."""

import numpy as np
import pytest

import reference
from cases import SHAPES, half_long, inf
from prokhorov import (
    Sample,
    integrated_distance,
    nearest_neighbors,
    pairwise_distances,
    prokhorov_distance,
    wasserstein_distance,
)
from prokhorov._core import SolverProbe

SINGLE = {
    "prokhorov": prokhorov_distance,
    "integrated": integrated_distance,
    "wasserstein": wasserstein_distance,
}
DISTANCES = [
    ("prokhorov", {"coef": [1]}),
    ("prokhorov", {"coef": [1], "e": 0.01}),
    ("prokhorov", {"coef": [0, 5]}),
    ("prokhorov", {"coef": [2]}),
    ("integrated", {}),
    ("wasserstein", {"order": 1}),
    ("wasserstein", {"order": 2}),
]


def one_at_infinity(rng, n):
    return np.vstack([SHAPES["ties"](rng, n), [[rng.integers(4), inf]]])


def long_and_near(rng, n):
    return np.array([0.3, 1.7]) + 1e-11 * rng.random((n, 2))


KINDS = {**SHAPES, "one_at_infinity": one_at_infinity, "long_and_near": long_and_near}


def collection(kind, sizes, seed=0):
    rng = np.random.default_rng(seed)
    return [KINDS[kind](rng, n) for n in rng.permutation(sizes)]


def by_single_calls(X, metric, options):
    return [[SINGLE[metric](x, y, **options) for y in X] for x in X]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("p", [1, 2, inf])
def test_a_matrix_has_the_bits_of_single_calls(kind, p):
    X = collection(kind, [*range(10), *range(3, 8), 4, 4, 4, 6, 17, 32, 33])
    for metric, own in DISTANCES:
        options = {**own, "internal_p": p}
        expected = by_single_calls(X, metric, options)
        for found in (
            pairwise_distances(X, metric=metric, **options),
            pairwise_distances(X[::-1], X, metric=metric, n_jobs=2, **options)[::-1],
        ):
            np.testing.assert_array_equal(found, expected, err_msg=f"{metric}, {options}")


@pytest.mark.parametrize("kind", KINDS)
def test_the_batches_agree_with_the_reference(kind):
    X = collection(kind, [0, 1, 2, 3, 4, 4, 5, 6, 6, 8], seed=1)
    with SolverProbe() as probe:
        for coef in ([1], [0, 5]):
            expected = [
                [reference.crossing(reference.bottlenecks(x, y), coef) for y in X] for x in X
            ]
            np.testing.assert_array_equal(pairwise_distances(X, coef=coef), expected)
        for order, p in [(1, inf), (2, 2)]:
            expected = [[reference.wasserstein_distance(x, y, order, p) for y in X] for x in X]
            found = pairwise_distances(X, metric="wasserstein", order=order, internal_p=p)
            np.testing.assert_allclose(found, expected, rtol=1e-12)
    assert probe.solvers >= {"threshold_batch", "wasserstein_batch"}


@pytest.mark.parametrize(("metric", "options"), DISTANCES)
def test_samples_with_tiny_and_larger_parts(metric, options):
    sizes = [*range(9), 3, 5, 12, 40]
    parts = [collection(kind, sizes, seed) for seed, kind in enumerate(["uniform", "ties"])]
    parts.append(collection("one_at_infinity", [2] * len(sizes)))
    X = [Sample(list(own)) for own in zip(*parts, strict=True)]
    expected = by_single_calls(X, metric, options)
    np.testing.assert_array_equal(pairwise_distances(X, metric=metric, **options), expected)


@pytest.mark.parametrize(
    ("metric", "options", "kind"), half_long(DISTANCES, ["uniform", "ties", "equal_births"])
)
def test_rows_longer_than_one_piece(metric, options, kind):
    X = collection(kind, [2, 3, 4, 5] * 150)
    with SolverProbe("small_assignment" if metric == "wasserstein" else "edge_sweep"):
        expected = pairwise_distances(X[:9], X, metric=metric, **options)
    matrix = pairwise_distances(X, metric=metric, n_jobs=2, **options)
    np.testing.assert_allclose(matrix[:, :9].T, expected, rtol=1e-12 * (metric == "wasserstein"))
    np.fill_diagonal(matrix, inf)
    for k in (1, 100):
        distances, indices = nearest_neighbors(X, n_neighbors=k, metric=metric, **options)
        np.testing.assert_array_equal(indices, np.argsort(matrix, kind="stable")[:, :k])
        np.testing.assert_array_equal(distances, np.sort(matrix)[:, :k])


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_neighbours_where_rows_of_the_matrix_beat_the_tree(n_jobs):
    """The first queries search the tree, and their neighbours must not be listed twice."""
    X = collection("equal_births", [9, 10, 11] * 250)
    options = {"metric": "wasserstein", "n_jobs": n_jobs}
    matrix = pairwise_distances(X, **options)
    _, of_queries = nearest_neighbors(X[:300], X, 5, **options)
    np.testing.assert_array_equal(of_queries, np.argsort(matrix[:300], kind="stable")[:, :5])
    np.fill_diagonal(matrix, inf)
    _, within = nearest_neighbors(X, None, 5, **options)
    np.testing.assert_array_equal(within, np.argsort(matrix, kind="stable")[:, :5])
