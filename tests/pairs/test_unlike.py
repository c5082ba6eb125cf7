"""Pairs that differ in place, spread, size or lifetime, and pairs that are mostly noise.

They reach what similar diagrams do not: dense graphs, long paths, wide cuts, and cores that must
grow. Every value is checked by a maximum flow, which shares nothing with the library.
"""

import math

import numpy as np
import pytest

import reference
from cases import SHAPES, half_long, inf
from certificate import bad_pairs
from prokhorov import (
    bottleneck_distance,
    bottleneck_profile,
    bottleneck_profile_at,
    prokhorov_distance,
    wasserstein_bounds,
)


def bars(births, lengths):
    return np.column_stack([births, births + lengths]).astype(float)


def stray(rng, n, scale):
    points = bars(np.zeros(n), rng.gamma(2, scale, n))
    points[0, 0] = points[0, 1] / 2
    return points


# Each draws the first diagram for k = 0, and the second for k = 1.
UNLIKE = {
    "longer": lambda rng, n, k: bars(rng.random(n), rng.exponential(0.05 + 0.02 * k, n)),
    "shifted": lambda rng, n, k: bars(rng.normal(0.3 * k, 0.1, n), rng.gamma(4, 0.2, n)),
    "capped": lambda rng, n, k: np.minimum(bars(rng.random(n), rng.exponential(0.5 + k / 9, n)), 1),
    "stray": lambda rng, n, k: stray(rng, n, 1 + 0.2 * k),
    "wider": lambda rng, n, k: rng.normal((0, 20), 0.1 + k, (n, 2)),
    "fewer": lambda rng, n, k: SHAPES["uniform"](rng, n // (1 + 2 * k)),
    "few births": lambda rng, n, k: bars(rng.integers(0, 3, n) / 8, rng.gamma(2, 1 + k / 2, n)),
    "lattice": lambda rng, n, k: bars(rng.integers(0, 30, n) + 5 * k, rng.integers(1, 60, n)),
    "copies": lambda rng, n, k: rng.normal((0, 1), 0.05 * k, (n + n // 10 * (1 - k), 2)),
    "mask": lambda rng, n, k: rng.normal(bars(rng.integers(0, 3, n), rng.integers(1, 3, n)), k / 9),
    "line": lambda rng, n, k: bars(np.zeros(n), rng.gamma(2, 1 + k / 2, n)),
    "tied line": lambda rng, n, k: bars(np.zeros(n), rng.geometric(0.02 + k / 100, n)),
}


def unlike_pair(name, n):
    rng = np.random.default_rng(n)
    return [UNLIKE[name](rng, n, k) for k in (0, 1)]


def check_distance(x, y, slope, p=inf):
    def passes(t):
        bad = bad_pairs(x, y, t, p)
        return bad == 0 or (slope > 0 and bad / slope <= t)

    distance = prokhorov_distance(x, y, [0, slope] if slope else [1], internal_p=p)
    margin = 0 if p in (1, inf) else 4e-15
    assert passes(distance * (1 + margin))
    assert distance == 0 or not passes(math.nextafter(distance * (1 - margin), 0))


@pytest.mark.parametrize("name", UNLIKE)
@pytest.mark.parametrize(("n", "p"), [(40, 1), (90, inf)])
def test_every_step_against_the_reference(name, n, p):
    x, y = unlike_pair(name, n)
    steps = bottleneck_profile(x, y, internal_p=p).bottlenecks
    assert steps.tolist() == reference.bottlenecks(x, y, p)


@pytest.mark.parametrize(("name", "p"), half_long(UNLIKE, [inf, 1]))
def test_large_profiles_and_distances(name, p):
    x, y = unlike_pair(name, 1100)
    profile = bottleneck_profile(x, y, internal_p=p)
    steps = profile.bottlenecks
    for t in steps[[len(steps) // 20, len(steps) // 2]]:
        assert profile(t) == bad_pairs(x, y, t, p)
    for step in steps[:: len(steps) // 10]:
        for t in (step, np.nextafter(step, 0)):
            assert profile(t) == bottleneck_profile_at(x, y, t, internal_p=p)
    for coef in ([1], [30], *([0, slope] for slope in np.geomspace(1, 1e5, 9))):
        assert profile.prokhorov(coef) == prokhorov_distance(x, y, coef, internal_p=p)
    check_distance(x, y, 500, p)


@pytest.mark.parametrize("seed", range(40))
def test_a_few_features_in_noise(seed):
    """The features fade into the noise, so some have their best partner there."""
    rng = np.random.default_rng(seed)
    features, top = rng.choice([3, 30, 150]), rng.choice([0.03, 0.08, 0.5])

    def draw():
        lengths = rng.exponential(0.004, rng.integers(900, 2500))
        lengths[:features] = rng.uniform(0.01, top, features)
        points = bars(rng.random(len(lengths)) / [1, 30][seed % 2], lengths)
        return rng.permutation(np.ceil(points * 1024) / 1024 if seed % 5 == 0 else points)

    x, y = draw(), draw()
    check_distance(x, y, [0, 0, 100, 2000][seed % 4], [inf, inf, 2][seed % 3])


@pytest.mark.parametrize("features", [1, 20, 60])
def test_features_whose_only_partners_are_noise(features):
    rng = np.random.default_rng(0)
    noise = bars(rng.random(3000), rng.uniform(0.01, 0.02, 3000))
    x = np.vstack([noise[features:], noise[:features] + np.array([-0.02, 0.02])])
    for slope in (0, 300):
        check_distance(x, noise, slope)
    essential = [np.vstack([d, [birth, inf]]) for d, birth in ((x, 0), (noise, 1e-3))]
    assert bottleneck_distance(*essential) == bottleneck_distance(x, noise)


def test_a_surplus_essential_point_among_many():
    x, y = unlike_pair("longer", 2000)
    surplus = np.vstack([x, [0, inf]])
    assert bottleneck_distance(surplus, y) == inf
    assert wasserstein_bounds(surplus, y) == (inf, inf)
    assert prokhorov_distance(surplus, y, [2]) == bottleneck_profile(surplus, y).bottlenecks[1]
    assert wasserstein_bounds(x, y, inf) == (bottleneck_distance(x, y),) * 2
