"""Inputs for property tests: small ones from Hypothesis, larger ones from seeded generators."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st

from prokhorov import Sample

inf = math.inf

_EXTREMES = [0.0, -0.0, 5e-324, 1e-323, 3e-310, 1e-300, 1.0, 1e300, 1e308, 1.7e308]
_COORDINATES = [
    st.integers(0, 6).map(float),
    st.integers(-40, 40).map(lambda i: i / 8),
    st.floats(-10, 10),
    st.one_of(st.integers(0, 8).map(float), st.sampled_from([inf, -inf])),
    st.sampled_from([*_EXTREMES, *(-x for x in _EXTREMES)]),
    st.floats(allow_nan=False),
]


def _diagram(coordinate, birth):
    rows = st.lists(st.tuples(birth, coordinate).map(sorted), max_size=9)
    repeated = rows.map(lambda r: r + r[:2])
    return st.one_of(rows, repeated).map(lambda r: np.array(r, dtype=float).reshape(-1, 2))


@st.composite
def diagrams(draw, count=2, moderate=False):
    """Diagrams on one kind of coordinates, so that ties between them are common."""
    coordinate = draw(st.sampled_from(_COORDINATES[:2] if moderate else _COORDINATES))
    birth = draw(st.sampled_from([coordinate, coordinate, st.just(-10.0)]))
    return [draw(_diagram(coordinate, birth)) for _ in range(count)]


METRIC_COEFS = [[1], [0, 1], [0, 4], [0, 0.1], [0, 50], [0, 0, 1], [0, 1, 0, 2]]
coefs = st.sampled_from([*METRIC_COEFS, [2], [3.5], [0.5], [1, 1], [2.5, 3], [1, 0, 3], [0, 2, 0]])
norms = st.sampled_from([inf, inf, 1, 2, 3.5])


def expect(value, p=inf, coef=(0, 1)):
    """Bit for bit, unless a root is involved, where two right formulas differ by a few ulps."""
    if p in (1, inf) and not any(coef[2:]):
        return value
    return pytest.approx(value, rel=4e-15, abs=1e-323)


def _above(births, persistence):
    return np.column_stack([births, births + persistence]).astype(float)


def _mixed(rng, n):
    points = _above(rng.uniform(0, 1, n), rng.exponential(0.2, n))
    points[rng.random(n) < 0.1, 1] = inf
    points[rng.random(n) < 0.1, 0] = -inf
    return points


SHAPES = {
    "uniform": lambda rng, n: np.sort(rng.uniform(0, 1, (n, 2)), axis=1),
    "far": lambda rng, n: rng.uniform((0, 10), (1, 11), (n, 2)),
    "drifted": lambda rng, n: rng.uniform((0, 10), (1, 11), (n, 2)) + rng.uniform(0, 0.7),
    "noise": lambda rng, n: _above(rng.uniform(0, 1, n), rng.pareto(2, n) / 50),
    "ties": lambda rng, n: _above(rng.integers(0, 12, n), rng.geometric(0.2, n)),
    "repeated": lambda rng, n: _above(rng.integers(0, 2, n), rng.integers(20, 22, n)),
    "equal_births": lambda rng, n: _above(np.zeros(n), rng.gamma(3, 0.1, n)),
    "equal_deaths": lambda rng, n: np.column_stack([-rng.gamma(3, 0.1, n), np.zeros(n)]),
    "clusters": lambda rng, n: rng.normal((0, 9), 0.01, (n, 2)) + rng.integers(0, 2, (n, 2)),
    "scales": lambda rng, n: np.sort(10.0 ** rng.uniform(-300, 300, (n, 2)), axis=1),
    "essential": _mixed,
}


def examples_times(factor):
    """Settings for a property test that needs more examples than most, or fewer."""
    return settings(max_examples=round(factor * settings().max_examples))


def half_long(rows, columns):
    """All combinations. A checkerboard of them, with each row and column, is for the quick run."""
    rows, columns = ([c if isinstance(c, tuple) else (c,) for c in own] for own in (rows, columns))
    return [
        pytest.param(*row, *column, marks=[pytest.mark.long] * ((i + j) % 2))
        for i, row in enumerate(rows)
        for j, column in enumerate(columns)
    ]


def random_pair(shape, n, seed):
    """Two diagrams of one shape: of equal sizes for even seeds, unequal for odd ones."""
    rng = np.random.default_rng(seed)
    return SHAPES[shape](rng, n), SHAPES[shape](rng, n - (seed % 2) * (n // 10))


def known_values():
    cases = json.loads(Path(__file__).with_name("known_values.json").read_text())
    for case in cases:
        for key in ("diagram_1", "diagram_2", "bottlenecks"):
            case[key] = np.array(case[key], dtype=float)
    return [pytest.param(case, id=case["name"]) for case in cases]


def random_samples(count, shapes=("equal_births", "uniform"), size=8, seed=0):
    """Each part has from half of `size` points to all."""
    rng = np.random.default_rng(seed)
    return [
        Sample([SHAPES[shape](rng, rng.integers(size // 2, size + 1)) for shape in shapes])
        for _ in range(count)
    ]
