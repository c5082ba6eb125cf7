"""The distances against the reference solver, known values and the metric axioms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from cases import (
    METRIC_COEFS,
    SHAPES,
    coefs,
    diagrams,
    examples_times,
    expect,
    half_long,
    inf,
    known_values,
    norms,
    random_pair,
)
from prokhorov import bottleneck_distance, bottleneck_profile_at, prokhorov_distance


@pytest.mark.parametrize("case", known_values())
def test_known_values(case):
    x, y = case["diagram_1"], case["diagram_2"]
    assert reference.bottlenecks(x, y) == case["bottlenecks"].tolist()
    assert bottleneck_distance(x, y) == max(case["bottlenecks"], default=0)
    for row in case["distances"]:
        assert prokhorov_distance(x, y, row["coef"]) == float(row["value"])


@examples_times(5)
@given(diagrams(), coefs, norms)
def test_small_diagrams_match_the_reference(pair, coef, p):
    expected = reference.prokhorov_distance(*pair, coef, p)
    assert prokhorov_distance(*pair, coef, internal_p=p) == expect(expected, p, coef)


@given(diagrams(), st.sampled_from([1, inf]))
def test_profile_at_each_step_and_just_below(pair, p):
    costs = reference.cost_matrix(*pair, p)
    for step in {0.0, inf, *reference.bottlenecks(*pair, p)}:
        for t in (step, math.nextafter(step, 0)):
            assert bottleneck_profile_at(*pair, t, internal_p=p) == reference.bad_pairs(costs, t)


SIZES_AND_NORMS = [
    *[(64, 64, inf), (65, 59, 2), (192, 192, 2), (200, 200, 1), (300, 270, 3.5)],
    *[(900, 900, inf), (400, 90, 1), (960, 12, inf), (1000, 12, inf), (100, 30, 3.5)],
]


@pytest.mark.parametrize(("shape", "n", "m", "p"), half_long(SHAPES, SIZES_AND_NORMS))
def test_larger_diagrams_pass_at_the_distance_and_fail_below(shape, n, m, p):
    rng = np.random.default_rng(n)
    x, y = SHAPES[shape](rng, n), SHAPES[shape](rng, m)
    costs = reference.cost_matrix(x, y, p)
    ulps = 0 if p in (1, inf) else 4e-15
    for coef in ([1], [7], [0, 50], [0, 3000]):
        distance = prokhorov_distance(x, y, coef, internal_p=p)
        at = distance * (1 + ulps)
        bad = reference.bad_pairs(costs, at)
        assert reference.level(coef, bad) <= at
        assert bottleneck_profile_at(x, y, at, internal_p=p) == bad
        if distance > 0:
            below = math.nextafter(distance * (1 - ulps), 0)
            assert reference.level(coef, reference.bad_pairs(costs, below)) > below


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("p", [inf, 2, 3.5])
def test_bits_do_not_depend_on_order(shape, p):
    x, y = random_pair(shape, 1500, 6)
    rng = np.random.default_rng(0)
    for e in (None, 1e-3):
        assert prokhorov_distance(x, y, [0, 200], e=e, internal_p=p) == prokhorov_distance(
            rng.permutation(y), rng.permutation(x), [0, 200], e=e, internal_p=p
        )


@pytest.mark.parametrize("p", [inf, 1, 2, 3.5])
@pytest.mark.parametrize("seed", range(4))
def test_the_line_case_agrees_with_the_plane(p, seed):
    x, y = random_pair("equal_births", 700, seed)
    off_the_line = [[-1000, -990]]
    for coef in ([1], [30], [0, 500]):
        assert prokhorov_distance(x, y, coef, internal_p=p) == prokhorov_distance(
            np.vstack([x, off_the_line]), np.vstack([y, off_the_line]), coef, internal_p=p
        )


@pytest.mark.parametrize("shape", SHAPES)
def test_the_path_for_small_diagrams_agrees_with_the_general_one(shape):
    # A shared cluster, far from all else, takes both diagrams over 192 points and costs nothing.
    ballast = np.tile([-1e305, -9e304], (193, 1))
    rng = np.random.default_rng(0)
    for _ in range(100):
        x, y = (SHAPES[shape](rng, n) for n in rng.choice([0, 1, 7, 22, 40, 63, 64], 2))
        for coef in ([1], [4], [0, 1], [0, 300]):
            general = prokhorov_distance(np.vstack([x, ballast]), np.vstack([y, ballast]), coef)
            assert prokhorov_distance(x, y, coef) == general


@given(diagrams(), coefs, st.sampled_from([5e-324, 1e-6, 0.01, 0.3, 7, 1e300, inf]))
def test_approximation_is_within_e(pair, coef, e):
    exact = prokhorov_distance(*pair, coef)
    assert exact <= prokhorov_distance(*pair, coef, e=e) <= min(exact + e, exact * 1.01)
    assert prokhorov_distance(*pair, coef, e=0) == exact


@given(diagrams(3, moderate=True), st.sampled_from(METRIC_COEFS), norms)
def test_metric_axioms(triple, coef, p):
    def d(a, b):
        return prokhorov_distance(a, b, coef, internal_p=p)

    x, y, z = triple
    assert d(x, x) == 0
    assert d(x, y) == d(y, x)
    assert d(x, z) <= (d(x, y) + d(y, z)) * (1 + 1e-14)
    same = sorted(reference.off_diagonal(x).tolist()) == sorted(reference.off_diagonal(y).tolist())
    assert (d(x, y) == 0) == same


@given(diagrams(), coefs, coefs)
def test_a_larger_f_gives_a_smaller_distance(pair, coef, extra):
    larger = np.polynomial.polynomial.polyadd(coef, extra)
    assert prokhorov_distance(*pair, larger) <= prokhorov_distance(*pair, coef)


def test_the_ends_of_the_double_range():
    assert bottleneck_distance([[-1.5e308, 1.5e308]], []) == 1.5e308
    assert bottleneck_distance([[0, 2e-323]], []) == 1e-323
    for scale in (2.0**-1070, 2.0**1000):
        x, y = np.array([[[0, 100]], [[3, 104]]]) * scale
        assert bottleneck_distance(x, y, internal_p=2) == 5 * scale


def test_a_path_through_every_point_needs_no_stack():
    births = np.arange(200_000.0)
    x = np.column_stack([births, births + 1e7])
    assert bottleneck_distance(x, x + 1) == 1
    assert bottleneck_distance(x + 1, x) == 1
