"""Matrices, neighbours, the index and Dask on samples, against the calls on single pairs."""

import pickle
from functools import partial

import numpy as np
import pytest

import prokhorov.dask
from cases import half_long, inf, random_samples
from prokhorov import (
    DiagramError,
    DiagramIndex,
    Sample,
    bottleneck_distance,
    calibrate_coef,
    integrated_distance,
    lagrangian_barycenter,
    nearest_neighbors,
    pairwise_distances,
    permutation_test,
    prokhorov_distance,
    wasserstein_distance,
)

SINGLE = {
    "prokhorov": prokhorov_distance,
    "bottleneck": bottleneck_distance,
    "wasserstein": wasserstein_distance,
    "integrated": integrated_distance,
}
DISTANCES = [
    ("prokhorov", {"coef": [0, 40]}),
    ("prokhorov", {"coef": [0, 400], "internal_p": 2, "e": 0.001}),
    ("prokhorov", {"f": lambda t: 30 * t}),
    ("bottleneck", {"keep_essential_parts": False}),
    ("wasserstein", {"order": 1}),
    ("wasserstein", {"order": 2, "internal_p": 2, "keep_essential_parts": False}),
    ("wasserstein", {"order": inf}),
    ("integrated", {}),
    ("integrated", {"alpha": 0.3, "internal_p": 3, "keep_essential_parts": False}),
]
each_distance = pytest.mark.parametrize(("metric", "options"), DISTANCES)


@each_distance
@pytest.mark.parametrize(("count", "size"), [(14, 6), (7, 50), (3, 400)])
@pytest.mark.parametrize("shapes", [("equal_births", "noise"), ("essential", "ties", "uniform")])
def test_a_matrix_has_the_bits_of_single_calls(metric, options, count, size, shapes):
    X = random_samples(count, shapes, size)
    expected = [[SINGLE[metric](x, y, **options) for y in X] for x in X]
    matrix = partial(pairwise_distances, metric=metric, **options)
    np.testing.assert_array_equal(matrix(X, n_jobs=2), expected)
    np.testing.assert_array_equal(matrix(X[:1], X), expected[:1])
    np.testing.assert_array_equal(matrix(X[:3], iter(X)), expected[:3])


@pytest.mark.parametrize(
    ("metric", "options", "count", "size"), half_long(DISTANCES, [(300, 5), (40, 40)])
)
def test_neighbours_are_the_least_of_the_matrix(metric, options, count, size):
    X, Q = (random_samples(n, ("noise", "uniform", "ties"), size, n) for n in (count, 70))
    matrix = pairwise_distances(Q, X, metric=metric, **options)
    order = np.argsort(matrix, kind="stable")[:, :3]
    index = DiagramIndex(X, metric=metric, **options)
    if "f" not in options:
        index = pickle.loads(pickle.dumps(index))
    for found in (nearest_neighbors(Q, X, 3, metric=metric, **options), index.query(Q, 3)):
        np.testing.assert_array_equal(found, (np.take_along_axis(matrix, order, 1), order))
    radius = np.quantile(matrix, 0.02)
    _, within = index.radius_neighbors(Q, radius)
    assert [sorted(row) for row in within] == [[*np.flatnonzero(row <= radius)] for row in matrix]
    np.testing.assert_array_equal(index.distances(Q), matrix)


@each_distance
def test_dask(metric, options):
    X = random_samples(9, ("essential", "uniform"))
    lazy = prokhorov.dask.pairwise_distances(X, metric=metric, block_size=4, **options)
    np.testing.assert_array_equal(lazy.compute(), pairwise_distances(X, metric=metric, **options))


def test_dask_tells_samples_apart():
    X = random_samples(3)
    swapped = [Sample([x[1], x[0]]) for x in X[:1]] + X[1:]
    first, second = (prokhorov.dask.pairwise_distances(Y) for Y in (X, swapped))
    assert abs(first - second).max().compute() > 0


def test_calibration_counts_the_points_of_all_parts():
    X = random_samples(12, ("uniform",), 30)
    assert calibrate_coef(X, 2) == calibrate_coef([x[0] for x in X], 2)
    assert calibrate_coef([Sample([x[0], x[0]]) for x in X], 4)[1] == 2 * calibrate_coef(X, 2)[1]


@pytest.mark.parametrize(
    "function",
    [
        pairwise_distances,
        lambda X: nearest_neighbors(X, n_neighbors=1),
        DiagramIndex,
        prokhorov.dask.pairwise_distances,
        lambda X: calibrate_coef(X, 1),
        lambda X: permutation_test(X, [0, 0, 1, 1]),
        lagrangian_barycenter,
    ],
)
@pytest.mark.parametrize(
    ("odd", "error", "message"),
    [
        ([[0, 1]], DiagramError, r"\[0\] is a Sample, and \w+\[2\] is not"),
        (Sample({0: [], 2: []}), DiagramError, r"\[2\] has the parts \[0, 2\], but"),
        (Sample([[], [[0, np.nan]]]), ValueError, r"\[2\]\[1\] has a NaN in row 0"),
    ],
)
def test_one_bad_item_is_named(function, odd, error, message):
    X = random_samples(4)
    X[2] = odd
    with pytest.raises(error, match=message):
        function(X)


@pytest.mark.parametrize("queries", [[[[0, 1]]], [Sample([[]])], Sample([[], []])])
def test_queries_must_be_like_the_members(queries):
    X = random_samples(4)
    for function in (DiagramIndex(X).distances, partial(pairwise_distances, Y=X)):
        with pytest.raises(DiagramError, match=r"Sample|parts"):
            function(queries)


def test_an_option_is_checked_alike_everywhere():
    X = [x[0] for x in random_samples(4)]
    test = partial(permutation_test, y=[0, 0, 1, 1])
    for function in (pairwise_distances, DiagramIndex, prokhorov.dask.pairwise_distances, test):
        for metric in SINGLE:
            with pytest.raises(ValueError, match="e is -1"):
                function(X, metric=metric, e=-1)
        with pytest.warns(UserWarning, match="e has no effect"):
            function(X, metric="wasserstein", e=0.1)
    with pytest.raises(ValueError, match="n_jobs"):
        test(pairwise_distances(X), metric="precomputed", n_jobs=0)
    rounded = pairwise_distances(X, metric="bottleneck", e=0.1)
    expected = test(rounded, metric="precomputed").statistic
    assert test(X, metric="bottleneck", e=0.1).statistic == expected
