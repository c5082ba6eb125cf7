"""With rtol, a Wasserstein distance is the cost of a real matching, and never too high."""

import math
import pickle

import numpy as np
import pytest

import reference
from cases import SHAPES, half_long, inf
from prokhorov import Sample, pairwise_distances, wasserstein_distance, wasserstein_matching
from prokhorov import dask as lazy
from prokhorov._core import SolverProbe
from prokhorov.sklearn import WassersteinDistance


def shifted(rng, n, m):
    return (SHAPES["far"](rng, size) + shift for size, shift in ((n, 0), (m, 2)))


def stretched(rng, n, m):
    """Many points go to the diagonal."""
    return SHAPES["noise"](rng, n), SHAPES["uniform"](rng, m) * 3


def on_a_grid(rng, n, m):
    return (np.round(diagram * 30) for diagram in shifted(rng, n, m))


def with_essentials(rng, n, m):
    return (np.vstack([d, np.c_[rng.random(3), [inf] * 3]]) for d in shifted(rng, n, m))


def huge(rng, n, m):
    return (diagram * 1e200 for diagram in shifted(rng, n, m))


def near_a_line(rng, n, m):
    return (SHAPES["equal_births"](rng, k) - [1e-7, 0] * rng.random((k, 1)) for k in (n, m))


def near_a_level_line(rng, n, m):
    return (-diagram[:, ::-1] for diagram in near_a_line(rng, n, m))


PAIRS = [shifted, stretched, on_a_grid, with_essentials, huge, near_a_line, near_a_level_line]
COSTS = [(1, inf), (2, 2), (1, 1), (1.5, 2), (2.2, 3)]


def cost_of(matching, x, y, order, p):
    """From the rows alone."""
    rows, columns = matching.pairs.T
    assert sorted(rows[rows >= 0]) == np.flatnonzero(x[:, 0] < x[:, 1]).tolist()
    assert sorted(columns[columns >= 0]) == np.flatnonzero(y[:, 0] < y[:, 1]).tolist()
    both = (rows >= 0) & (columns >= 0)
    a, b = (np.where(np.isinf(d), 0, d) for d in (x[rows[both]], y[columns[both]]))
    alone = np.vstack([x[rows[columns < 0]], y[columns[rows < 0]]])
    unit = matching.distance
    costs = np.r_[reference.pair_costs(a / unit, b / unit, p), reference.weights(alone / unit, p)]
    return unit * math.fsum(costs**order) ** (1 / order)


@pytest.mark.parametrize(("make", "solver"), half_long(PAIRS, [None, "transport"]))
def test_the_result_is_a_matching_within_the_tolerance(make, solver):
    inexact = 0
    for seed, (order, p) in enumerate(COSTS):
        rng = np.random.default_rng(seed)
        x, y = make(rng, 520 + 61 * seed, 520 + 90 * (seed % 3))
        exact = wasserstein_distance(x, y, order=order, internal_p=p)
        for rtol in (1e-4, 0.01, 0.03, 0.1, 0.5, inf):
            with SolverProbe(solver):
                matching = wasserstein_matching(x, y, order, internal_p=p, rtol=rtol)
            assert exact * (1 - 2e-12) <= matching.distance <= exact * (1 + rtol)
            assert cost_of(matching, x, y, order, p) == pytest.approx(matching.distance, rel=1e-12)
            inexact += matching.distance > exact * (1 + 2e-12)
    assert inexact > 0


def test_beyond_the_largest_assignment():
    x, y = shifted(np.random.default_rng(0), 40_000, 39_000)
    exact, found = (wasserstein_distance(x, y, False, 2, 2, rtol=rtol) for rtol in (0, 0.01))
    assert exact * (1 + 1e-9) < found <= exact * 1.01


@pytest.mark.parametrize("make", [near_a_line, near_a_level_line])
@pytest.mark.parametrize(("order", "p"), COSTS)
def test_near_a_line_the_default_stays_exact(make, order, p):
    rng = np.random.default_rng(0)
    for stretch in (1, 1.3, 4):
        x, y = make(rng, 150, 170)
        expected = reference.wasserstein_distance(x, y * stretch, order, p)
        with SolverProbe() as probe:
            found = wasserstein_distance(x, y * stretch, order=order, internal_p=p)
        assert found == pytest.approx(expected, rel=1e-12)
        assert "alignment" in probe.solvers


def test_every_entry_gives_the_same_bits():
    rng = np.random.default_rng(0)
    x, y = shifted(rng, 1500, 1500)
    options = {"metric": "wasserstein", "rtol": 0.05}
    found = wasserstein_distance(x, y, rtol=0.05)
    assert found > wasserstein_distance(x, y) * (1 + 1e-9)
    assert wasserstein_distance(rng.permutation(y), rng.permutation(x), rtol=0.05) == found
    assert wasserstein_distance(x, y, matching=True, rtol=np.float32(0.05))[0] == found
    assert wasserstein_distance(Sample([x, y]), Sample([y, x]), rtol=0.05) == 2 * found
    expected = [[0, found], [found, 0]]
    for n_jobs in (1, 2):
        assert pairwise_distances([x, y], n_jobs=n_jobs, **options).tolist() == expected
    assert lazy.pairwise_distances([x, y], **options).compute().tolist() == expected
    fitted = pickle.loads(pickle.dumps(WassersteinDistance(rtol=0.05).fit([x, y])))
    assert fitted.transform([x, y]).tolist() == expected
    assert fitted.set_params(rtol=0)(x, y) == wasserstein_distance(x, y, delta=0.05)


def test_a_loss_stays_exact():
    jax = pytest.importorskip("jax")
    x, y = (d.astype(np.float32) for d in shifted(np.random.default_rng(0), 1500, 1500))
    loss, pairs = wasserstein_distance(jax.numpy.array(x), y, True, enable_autodiff=True, rtol=1)
    exact, expected = wasserstein_distance(x, y, True)
    assert float(loss) == pytest.approx(exact, rel=1e-6)
    np.testing.assert_array_equal(pairs, expected)
    with pytest.raises(ValueError, match="rtol is -1"):
        wasserstein_distance(jax.numpy.array(x), y, enable_autodiff=True, rtol=-1)


@pytest.mark.parametrize("rtol", [-0.01, math.nan, -inf, "1%"])
def test_a_bad_tolerance(rtol):
    for call in (
        lambda: wasserstein_distance([], [], rtol=rtol),
        lambda: wasserstein_matching([], [], rtol=rtol),
        lambda: pairwise_distances([], metric="wasserstein", rtol=rtol),
        lambda: WassersteinDistance(rtol=rtol).fit([[]]),
    ):
        with pytest.raises((ValueError, TypeError), match=r"rtol is .*: pass"):
            call()


def test_the_other_metrics_take_none():
    with pytest.raises(ValueError, match='"bottleneck" takes no rtol'):
        pairwise_distances([], metric="bottleneck", rtol=0.1)
