"""The integrated distance in matrices, neighbours and the test."""

import numpy as np
import pytest

from cases import SHAPES, half_long, inf
from prokhorov import (
    DiagramIndex,
    integrated_distance,
    nearest_neighbors,
    pairwise_distances,
    permutation_test,
)
from prokhorov.plot import plot_matching

COLLECTIONS = [
    (150, 4, 2 / 3, inf),
    (80, 25, 0.1, 2),
    (60, 6, 0.999, 3),
    (50, 5, 0, 1),
    (20, 220, 2 / 3, inf),
]


@pytest.mark.parametrize(("shape", "count", "size", "alpha", "p"), half_long(SHAPES, COLLECTIONS))
def test_matrices_and_neighbours(shape, count, size, alpha, p):
    rng = np.random.default_rng(size)
    X = [SHAPES[shape](rng, rng.integers(0, size + 1)) for _ in range(count)]
    X[3] = X[4]
    options = {"metric": "integrated", "alpha": alpha, "internal_p": p}
    matrix = pairwise_distances(X, n_jobs=2, **options)
    assert matrix[5].tolist() == [integrated_distance(X[5], x, alpha, internal_p=p) for x in X]
    order = np.argsort(matrix, kind="stable")
    index = DiagramIndex(X, **options)
    np.testing.assert_array_equal(index.query(X, 2)[1], order[:, :2])
    others = np.array([row[row != i][:2] for i, row in enumerate(order)])
    expected = np.take_along_axis(matrix, others, 1), others
    np.testing.assert_array_equal(nearest_neighbors(X, None, 2, n_jobs=2, **options), expected)
    radius = np.sort(matrix[0])[3]
    assert sorted(index.radius_neighbors(X[:1], radius)[1][0]) == [
        *np.flatnonzero(matrix[0] <= radius)
    ]


def test_the_permutation_test_uses_the_matrix():
    rng = np.random.default_rng(0)
    X, y = [SHAPES["uniform"](rng, 9) for _ in range(10)], [0, 1] * 5
    matrix = pairwise_distances(X, metric="integrated", alpha=0.5)
    found = permutation_test(X, y, metric="integrated", alpha=0.5)
    assert found.statistic == permutation_test(matrix, y, metric="precomputed").statistic


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"metric": "integrated", "coef": [0, 1]}, "takes no coef"),
        ({"metric": "integrated", "order": 2}, "takes no order"),
        ({"metric": "integrated", "alpha": 1}, "alpha is 1"),
        ({"alpha": 0.5}, 'takes no alpha: drop it, or use "integrated"'),
    ],
)
def test_options_of_other_metrics_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        pairwise_distances([], **options)
    with pytest.raises(ValueError, match=message):
        permutation_test([[]] * 4, [0, 0, 1, 1], **options)


def test_it_has_no_matching():
    with pytest.raises(ValueError, match="no single matching"):
        plot_matching([[0, 1]], [], metric="integrated")
