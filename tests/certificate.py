"""Checks of a result that need no solver for the whole problem."""

import numpy as np

import reference


def check_matching(x, y, matching, p):
    """Each off-diagonal point appears once, and the costs are those of the definition."""
    for diagram, rows in zip((x, y), matching.pairs.T, strict=True):
        np.testing.assert_array_equal(np.sort(rows[rows >= 0]), np.flatnonzero(np.less(*diagram.T)))
    i, j = matching.pairs.T
    both = (i >= 0) & (j >= 0)
    costs = np.full(len(i), np.nan)
    costs[both] = reference.pair_costs(x[i[both]], y[j[both]], p)
    costs[j < 0] = reference.weights(x[i[j < 0]], p)
    costs[i < 0] = reference.weights(y[j[i < 0]], p)
    rtol, atol = (0, 0) if p in (1, np.inf) else (4e-15, 1e-323)
    np.testing.assert_allclose(matching.costs, costs, rtol=rtol, atol=atol, equal_nan=False)
