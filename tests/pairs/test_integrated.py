"""The integrated distance, against quadrature, a sum in 40 digits, and what is proved of it."""

from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import reference
from cases import SHAPES, diagrams, inf, norms, random_pair
from prokhorov import (
    BottleneckProfile,
    bottleneck_distance,
    bottleneck_profile,
    integrated_distance,
    prokhorov_distance,
)

alphas = st.sampled_from([2 / 3, 2 / 3, 0, 1e-9, 0.1, 0.5, 0.9, 1 - 1e-9])


def precise_sum(bottlenecks, alpha):
    with localcontext() as context:
        context.prec = 40
        # The plus rounds to 40 digits, where a double may have hundreds.
        a = +Decimal(alpha)
        ranks = [0, *(Decimal(k + 1) ** a for k in range(len(bottlenecks)))]
        terms = (
            (ranks[k + 1] - ranks[k]) * (+Decimal(b)) ** (1 - a) for k, b in enumerate(bottlenecks)
        )
        return inf if inf in bottlenecks else float(sum(terms))


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        ([[0, 16]], [], 2),
        ([[0, 16]] * 8, [], 8),
        ([[0, 10], [2, 5]], [[0, 10.25], [2, 5], [1, 9]], 1.95744052702076),
        ([], [], 0),
        ([[0, 1], [3, inf]], [[3, inf], [0, 1]], 0),
        ([[0, inf]], [[8, inf]], 2),
        ([[0, inf]], [[0, 1]], inf),
        ([[0, inf]], [[-inf, 0]], inf),
    ],
)
def test_known_values(x, y, expected):
    assert integrated_distance(x, y) == pytest.approx(expected, rel=4e-15, abs=0)


@pytest.mark.parametrize(("shape", "n"), [("uniform", 5), ("ties", 30), ("noise", 120)])
@pytest.mark.parametrize(("alpha", "p"), [(2 / 3, inf), (0.3, 2)])
def test_it_is_the_integral_over_all_slopes(shape, n, alpha, p):
    x, y = random_pair(shape, n, 1)

    def integrand(u):
        return prokhorov_distance(x, y, [0, np.exp(u)], internal_p=p) * np.exp(alpha * u)

    # Between these logarithms of the slope, the integrand is smooth.
    b = bottleneck_profile(x, y, internal_p=p).bottlenecks
    ranks = np.arange(1, len(b) + 1)
    ends = np.unique(np.log([*(ranks / b), *(ranks[:-1] / b[1:])]))
    ends = [ends[0] - 150, *ends, ends[-1] + 150]
    total = sum(quad(integrand, ends[i], ends[i + 1])[0] for i in range(len(ends) - 1))
    found = integrated_distance(x, y, alpha, internal_p=p)
    assert found == pytest.approx(alpha * (1 - alpha) * total, rel=1e-8)


@given(diagrams(), alphas, norms)
def test_against_the_reference_solver_at_any_scale(pair, alpha, p):
    found = integrated_distance(*pair, alpha, internal_p=p)
    expected = precise_sum(reference.bottlenecks(*pair, p), alpha)
    if p in (1, inf) or expected > 1e-100:
        assert found == pytest.approx(expected, rel=4e-15, abs=1e-322)
    assert found == integrated_distance(*pair[::-1], alpha, internal_p=p)
    assert found == bottleneck_profile(*pair, internal_p=p).integral(alpha)


@pytest.mark.parametrize("alpha", [1e-300, 1e-17, 0.01, 2 / 3, 1 - 2**-53])
@pytest.mark.parametrize("b", [5e-324, 1e-310, 1.7976931348623157e308])
def test_nothing_overflows_or_underflows(alpha, b):
    found = BottleneckProfile([b] * 50).integral(alpha)
    assert 0 < found < inf
    assert found == pytest.approx(precise_sum([b] * 50, alpha), rel=2e-15, abs=2e-322)


def test_a_long_sum_keeps_its_digits():
    assert BottleneckProfile(np.full(10**6, 8.0)).integral() == pytest.approx(2e4, rel=2e-15)


@given(diagrams(3), alphas, norms)
def test_the_triangle_inequality(three, alpha, p):
    x, y, z = three
    xy, yz, xz = (
        integrated_distance(*pair, alpha, internal_p=p) for pair in ((x, y), (y, z), (x, z))
    )
    # A cost may overflow, or be rounded among the subnormal numbers.
    if bottleneck_distance(x, y, internal_p=p) + bottleneck_distance(y, z, internal_p=p) < 1e308:
        assert xz <= (xy + yz) * (1 + 1e-12) + 9 * 1e-322 ** (1 - alpha)


@pytest.mark.parametrize("shape", ["uniform", "noise", "ties", "equal_births", "drifted"])
@pytest.mark.parametrize("n", [9, 60, 700])
def test_the_laws_at_sizes_that_reach_every_solver(shape, n):
    rng = np.random.default_rng(n)
    x, y, z = (SHAPES[shape](rng, n + i) for i in range(3))
    distance = integrated_distance(x, y)
    assert distance == integrated_distance(y[::-1], x)
    assert abs(integrated_distance(x, z) - integrated_distance(z, y)) <= distance
    for c in (2.0**-900, 8, 2.0**900):
        assert integrated_distance(c * x, c * y) == pytest.approx(
            c ** (1 - 2 / 3) * distance, rel=1e-14, abs=0
        )
    profile = bottleneck_profile(x, y)
    assert integrated_distance(x, y, 0) == profile.integral(0) == bottleneck_distance(x, y)
    assert integrated_distance(x, y, 1e-9) == pytest.approx(bottleneck_distance(x, y), rel=1e-7)
    assert integrated_distance(x, y, 1 - 1e-9) == pytest.approx(profile(0), rel=1e-7)


@pytest.mark.parametrize("alpha", [-0.1, 1, 2, inf, np.nan])
def test_alpha_out_of_range(alpha):
    for function in (lambda a: integrated_distance([], [], a), BottleneckProfile([]).integral):
        with pytest.raises(ValueError, match=r"alpha is .*from 0 to below 1"):
            function(alpha)


@pytest.mark.parametrize("alpha", ["2/3", None, [0, 1]])
def test_alpha_that_is_no_number(alpha):
    with pytest.raises(TypeError, match="alpha"):
        integrated_distance([], [], alpha)
