"""Checks of benchmark values by SciPy's matching, which shares nothing with the library."""

from __future__ import annotations

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow
from scipy.spatial import KDTree

from workloads import Diagram


def _uncovered(sources: Diagram, targets: Diagram, t: float) -> int:
    """A maximum flow between distinct points, with their multiplicities as capacities."""
    heavy, supply = np.unique(sources[np.diff(sources)[:, 0] / 2 > t], axis=0, return_counts=True)
    others, demand = np.unique(targets[targets[:, 0] < targets[:, 1]], axis=0, return_counts=True)
    n, m = len(heavy), len(others)
    near = KDTree(heavy).sparse_distance_matrix(
        KDTree(others), t * (1 + 1e-9), p=math.inf, output_type="ndarray"
    )
    near = near[near["v"] <= t]
    start, end = n + m, n + m + 1
    tails = np.concatenate([np.full(n, start), near["i"], n + np.arange(m)])
    heads = np.concatenate([np.arange(n), n + near["j"], np.full(m, end)])
    capacities = np.concatenate([supply, supply[near["i"]], demand])
    network = csr_array(
        (capacities.astype(np.int32), (tails.astype(np.int32), heads.astype(np.int32))),
        shape=(end + 1, end + 1),
    )
    return int(supply.sum() - maximum_flow(network, start, end).flow_value)


def is_distance(x: Diagram, y: Diagram, value: float, slope: float) -> bool:
    """Whether finite diagrams are this far apart for f = slope * t, or f = 1 if slope is 0."""

    def passes(t: float) -> bool:
        bad = max(_uncovered(x, y, t), _uncovered(y, x, t))
        return bad == 0 or (slope > 0 and bad / slope <= t)

    return passes(value) and (value == 0 or not passes(math.nextafter(value, 0)))
