"""A slow solver written straight from the definitions. It shares nothing with the library."""

import bisect
import math
from fractions import Fraction

import numpy as np
from scipy.optimize import brentq, linear_sum_assignment


def off_diagonal(diagram):
    points = np.asarray(diagram, dtype=float).reshape(-1, 2)
    return points[points[:, 0] < points[:, 1]]


def pair_costs(x, y, p=math.inf):
    """The l^p distances of broadcast points. Equal infinities are 0 apart."""
    with np.errstate(all="ignore"):
        gaps = np.where(x == y, 0.0, np.abs(x - y))
        if p == 1:
            return gaps.sum(axis=-1)
        top = gaps.max(axis=-1)
        if p == math.inf:
            return top
        stretch = ((gaps / top[..., None]) ** p).sum(axis=-1) ** (1 / p)
        return np.where((top == 0) | (top == math.inf), top, top * stretch)


def weights(points, p=math.inf):
    factor = 2.0 ** (1 / p - 1)
    with np.errstate(all="ignore"):
        persistence = points[:, 1] - points[:, 0]
        in_quarters = (points[:, 1] / 4 - points[:, 0] / 4) * factor * 4
        return np.where(np.isfinite(persistence), persistence * factor, in_quarters)


def cost_matrix(diagram_1, diagram_2, p=math.inf):
    """Each diagram is padded with a diagonal slot for every point of the other."""
    x, y = off_diagonal(diagram_1), off_diagonal(diagram_2)
    n, m = len(x), len(y)
    costs = np.zeros((n + m, n + m))
    costs[:n, :m] = pair_costs(x[:, None], y[None], p)
    costs[:n, m:] = weights(x, p)[:, None]
    costs[n:, :m] = weights(y, p)[None]
    return costs


def bad_pairs(costs, t):
    """D(t): a minimum-weight perfect matching, where a pair weighs 1 if it costs more than t.

    SciPy's maximum_bipartite_matching would do too, but can run for minutes on tied diagrams.
    """
    bad = costs > t
    return int(bad[linear_sum_assignment(bad)].sum())


def bottlenecks(diagram_1, diagram_2, p=math.inf):
    """The positive b_k, descending, where b_k is the least t with D(t) < k."""
    costs = cost_matrix(diagram_1, diagram_2, p)
    candidates = np.unique(np.append(costs, 0.0)).tolist()
    known = {}

    def minus_profile(t):
        if t not in known:
            known[t] = -bad_pairs(costs, t)
        return known[t]

    return [
        candidates[bisect.bisect_right(candidates, -k, key=minus_profile)]
        for k in range(1, 1 - minus_profile(0.0))
    ]


def q_norm(costs, order):
    top = np.max(costs, initial=0.0)
    if top in (0, math.inf) or order == math.inf:
        return float(top)
    with np.errstate(all="ignore"):
        return float(top * math.fsum((np.asarray(costs) / top) ** order) ** (1 / order))


def wasserstein_distance(diagram_1, diagram_2, order=1, p=math.inf):
    """A dense assignment, in units of the bottleneck distance so that any order stays in range."""
    costs = cost_matrix(diagram_1, diagram_2, p)
    candidates = np.unique(np.append(costs, 0.0))
    if order <= 4:
        # Up to twice that unit does too, so it is enough to try the largest cost of each binade.
        with np.errstate(divide="ignore"):
            binades = np.floor(np.log2(candidates))
        candidates = candidates[np.append(binades[:-1] < binades[1:], True)]
    unit = candidates[bisect.bisect_left(candidates, True, key=lambda t: bad_pairs(costs, t) == 0)]
    if unit in (0, math.inf) or order == math.inf:
        return float(unit)
    with np.errstate(all="ignore"):
        powers = np.minimum((costs / unit) ** order, 2 * len(costs))
    return q_norm(costs[linear_sum_assignment(powers)], order)


def level(coef, k):
    """g(k) = inf {t > 0 : f(t) > k} for a polynomial f."""
    coef = np.trim_zeros(list(coef), "b")
    if coef[0] > k or (coef[0] == k and len(coef) > 1):
        return 0.0
    if len(coef) == 1:
        return math.inf
    if len(coef) == 2:
        return float(Fraction(k - coef[0]) / Fraction(coef[1]))
    return brentq(lambda t: np.polyval(coef[::-1], t) - k, 0, 1e6, xtol=1e-300, maxiter=500)


def crossing(descending, coef):
    return min(max(b, level(coef, k)) for k, b in enumerate([*descending, 0.0]))


def prokhorov_distance(diagram_1, diagram_2, coef, p=math.inf):
    return crossing(bottlenecks(diagram_1, diagram_2, p), coef)
