"""Two samples, against the reference solver and the sums of their parts' profiles."""

import copy
import pickle

import numpy as np
import pytest
from hypothesis import given

import reference
from cases import (
    SHAPES,
    coefs,
    diagrams,
    examples_times,
    expect,
    half_long,
    inf,
    norms,
    random_samples,
)
from prokhorov import (
    DiagramError,
    Sample,
    bottleneck_distance,
    bottleneck_profile,
    bottleneck_profile_at,
    integrated_distance,
    optimal_matching,
    prokhorov_distance,
    wasserstein_bounds,
    wasserstein_distance,
    wasserstein_matching,
)

three_parts = diagrams(6).map(lambda six: (Sample(six[:3]), Sample(six[3:])))
FUNCTIONS = [
    bottleneck_distance,
    bottleneck_profile,
    lambda x, y, **options: bottleneck_profile_at(x, y, 0.1, **options),
    prokhorov_distance,
    integrated_distance,
    wasserstein_bounds,
    wasserstein_distance,
]
MATCHINGS = [optimal_matching, wasserstein_matching]


def merged(x, y, p=inf):
    return sorted((b for k in x for b in reference.bottlenecks(x[k], y[k], p)), reverse=True)


@examples_times(4)
@given(three_parts, coefs, norms)
def test_the_distances_are_those_of_the_summed_profile(pair, coef, p):
    expected = merged(*pair, p)
    profile = bottleneck_profile(*pair, internal_p=p)
    assert profile.bottlenecks.tolist() == expect(expected, p)
    distance = prokhorov_distance(*pair, coef, internal_p=p)
    assert distance == expect(reference.crossing(expected, coef), p, coef)
    assert distance == prokhorov_distance(*pair[::-1], coef, internal_p=p)
    assert bottleneck_distance(*pair, internal_p=p) == expect(max(expected, default=0), p)
    assert bottleneck_profile_at(*pair, 0.5, internal_p=p) == profile(0.5)


@given(three_parts, norms)
def test_wasserstein_is_the_norm_of_the_parts(pair, p):
    x, y = pair
    for order in (1, 2.5, inf):
        each = [reference.wasserstein_distance(x[k], y[k], order, p) for k in x]
        expected = pytest.approx(reference.q_norm(each, order), rel=1e-12, abs=1e-320)
        assert wasserstein_distance(x, y, order=order, internal_p=p) == expected


@pytest.mark.parametrize(("first", "size"), half_long(SHAPES, [12, 60, 300, 3000]))
def test_larger_samples_agree_with_the_sum_of_profiles(first, size):
    shapes = first, "equal_births", "noise", first
    x, y = random_samples(2, shapes, size, seed=size)
    for p in (inf, 2):
        profiles = [bottleneck_profile(x[k], y[k], internal_p=p) for k in x]
        total = sum(profiles[1:], profiles[0])
        assert bottleneck_profile(x, y, internal_p=p) == total
        for coef in ([1], [7], [0, 1], [0, size], [0, 30 * size], [0, 1e4 * size], [2, 5, 900]):
            assert prokhorov_distance(x, y, coef, internal_p=p) == total.prokhorov(coef)
        assert integrated_distance(x, y, internal_p=p) == total.integral()


def test_parts_share_their_outliers_and_are_not_shifted_copies():
    """One far pair is allowed at t = 1, and two at t = 2."""
    x, y = Sample([[[0, 10]], [[0, 10]]]), Sample([[], []])
    assert [prokhorov_distance(x[k], y[k]) for k in x] == [1, 1]
    assert prokhorov_distance(x, y) == 2
    # Laid side by side in one diagram, the two points at infinity would be paired.
    assert prokhorov_distance(Sample([[[0, inf]], []]), Sample([[], [[0, inf]]])) == 2


def test_a_function_and_a_tolerance():
    x, y = random_samples(2, size=200)
    exact = prokhorov_distance(x, y, [0, 256])
    assert prokhorov_distance(x, y, f=lambda t: 256 * t) == pytest.approx(exact, rel=1e-15)
    assert exact < prokhorov_distance(x, y, [0, 256], e=0.01) < exact + 0.01


@pytest.mark.parametrize("size", [6, 300])
def test_matchings_come_part_by_part(size):
    x, y = random_samples(2, ("uniform", "ties", "noise"), size)
    for matchings in (optimal_matching(x, y, [0, 4 * size]), wasserstein_matching(x, y)):
        assert list(matchings) == [0, 1, 2]
        for k, matching in matchings.items():
            for side, diagram in zip(matching.pairs.T, (x[k], y[k]), strict=True):
                assert sorted(side[side >= 0]) == list(range(len(diagram)))
    distance, pairs = wasserstein_distance(x, y, matching=True)
    assert sum(matching.costs.sum() for matching in matchings.values()) == pytest.approx(distance)
    assert all((pairs[k] == wasserstein_distance(x[k], y[k], True)[1]).all() for k in x)
    low, high = wasserstein_bounds(x, y)
    assert 0 < low <= distance <= high

    t, matchings = prokhorov_distance(x, y, [0, 4 * size]), optimal_matching(x, y, [0, 4 * size])
    assert {matching.distance for matching in matchings.values()} == {t}
    outliers = sum((matching.costs > t).sum() for matching in matchings.values())
    assert outliers == bottleneck_profile(x, y)(t)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_names_count_and_their_order_does_not(function):
    a, b, c, d = (SHAPES["uniform"](np.random.default_rng(seed), 9) for seed in range(4))
    expected = function(Sample([a, b]), Sample([c, d]))
    assert function(Sample({"red": a, 7: b}), Sample({np.int64(7): d, "red": c})) == expected
    assert function(Sample([a, b]), Sample([b, a])) != function(Sample([a, b]), Sample([a, b]))
    assert function(Sample([a]), Sample([c])) == function(a, c)
    endless = Sample([np.vstack([a, [0, inf]]), b])
    assert function(endless, Sample([c, d]), keep_essential_parts=False) == expected


@pytest.mark.parametrize("function", FUNCTIONS + MATCHINGS)
@pytest.mark.parametrize(
    ("other", "error", "message"),
    [
        ([[0, 1]], DiagramError, "is a Sample, and .* is not: pass only samples"),
        (Sample([[], [], []]), DiagramError, r"has the parts \[0, 1, 2\], but .* has \[0, 1\]"),
        (Sample({0: [], "1": []}), DiagramError, r"has the parts \[0, '1'\]"),
        (Sample([[], [[0, 1], [np.nan, 2]]]), ValueError, r"diagram_2\[1\] has a NaN in row 1"),
    ],
)
def test_bad_pairs(function, other, error, message):
    with pytest.raises(error, match=message):
        function(Sample([[[0, 1]], [[0, 2]]]), other)


@pytest.mark.parametrize("parts", [{0: [[0, 1]], 1: [[0, 2]]}, [[[0, 1]], [[0, 2], [1, 3]]]])
def test_a_dict_or_a_list_is_never_taken_for_a_sample(parts):
    with pytest.raises(DiagramError):
        bottleneck_distance(parts, parts)


@pytest.mark.parametrize(
    ("parts", "message"),
    [([], "empty"), ({}, "empty"), ({"a": [[0, 1, 2, 3]]}, r"parts\['a'\]"), ([[0, 1]], "parts")],
)
def test_bad_parts(parts, message):
    with pytest.raises(DiagramError, match=message):
        Sample(parts)


def test_a_point_below_the_diagonal_is_named_by_its_part():
    with pytest.warns(UserWarning, match=r"diagram_1\['a'\].*below the diagonal"):
        assert bottleneck_distance(Sample({"a": [[3, 1], [0, 2]]}), Sample({"a": []})) == 1


def test_a_sample_is_a_value():
    points = np.array([[0.0, 4.0]])
    sample, empty = Sample({"a": points, "b": []}), Sample({"a": [], "b": []})
    assert bottleneck_distance(sample, empty) == 2
    points[0, 1] = 100
    for same in (sample, pickle.loads(pickle.dumps(sample)), copy.deepcopy(sample)):
        assert same == sample != empty
        assert bottleneck_distance(same, empty) == 2
        with pytest.raises(ValueError, match="read-only"):
            same["a"][0, 1] = 100
        with pytest.raises(TypeError):
            same["a"] = points
