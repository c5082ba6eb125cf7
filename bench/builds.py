"""Time another build of the package beside the installed one, in one process.

By default the other is this source with PROKHOROV_PORTABLE, which leaves out AVX2.
"""

from __future__ import annotations

import importlib.util
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import prokhorov
from bench.support import images, workloads
from bench.support.measure import (
    MATRICES,
    SLOPE,
    WASSERSTEIN,
    add_runs,
    by_turns,
    duration,
    header,
    median_of_means,
    parser,
    row,
)

ROOT = Path(__file__).parents[1]
Distance = Callable[[Any, Any, Any], float]


# Each family's number of points, and its distances from a package and two diagrams.
FAMILIES: dict[str, tuple[int, dict[str, Distance]]] = {
    "threshold": (
        10_000,
        {
            "Bottleneck": lambda package, x, y: package.bottleneck_distance(x, y),
            f"{SLOPE}t": lambda package, x, y: package.prokhorov_distance(x, y, (0, SLOPE)),
        },
    ),
    "wasserstein": (
        2000,
        {
            "W1": lambda package, x, y: package.wasserstein_distance(x, y, False, 1.0),
            "W2": lambda package, x, y: package.wasserstein_distance(x, y, False, 2.0, 2.0),
        },
    ),
}
# Calls on a list of small diagrams, where the fixed costs show.
SMALL_CALLS: dict[str, Callable[..., object]] = {
    "Bottleneck": lambda package, X: [package.bottleneck_distance(*p) for p in pairwise(X)],
    f"{SLOPE}t": lambda package, X: [
        package.prokhorov_distance(x, y, (0, SLOPE)) for x, y in pairwise(X)
    ],
    "W1": lambda package, X: [package.wasserstein_distance(*p) for p in pairwise(X)],
    "Profile": lambda package, X: [package.bottleneck_profile(*p) for p in pairwise(X)],
    "Matching": lambda package, X: [package.optimal_matching(*p) for p in pairwise(X)],
    f"{SLOPE}t matrix": lambda package, X: package.pairwise_distances(X, coef=(0, SLOPE)),
    "W1 matrix": lambda package, X: package.pairwise_distances(X, metric="wasserstein"),
    "Neighbours": lambda package, X: package.nearest_neighbors(X, None, 3, coef=(0, SLOPE)),
}


def portable_wheel() -> Path:
    folder = ROOT / "build" / "portable"
    settings = [f"build-dir={folder}", "cmake.define.CMAKE_CXX_FLAGS=-DPROKHOROV_PORTABLE"]
    command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*command, *(f"-C{s}" for s in settings), "-w", folder, ROOT], check=True)
    return max(folder.glob("*.whl"), key=lambda wheel: wheel.stat().st_mtime)


def package_in(wheel: Path) -> Any:
    """It is imported under the name `other`."""
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
        spec = importlib.util.spec_from_file_location(
            "other", Path(folder, "prokhorov/__init__.py")
        )
        assert spec is not None
        assert spec.loader is not None
        sys.modules["other"] = package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(package)
    return package


def all_pairs(distance: Distance, package: Any, pairs: list[workloads.Pair]) -> list[float]:
    return [distance(package, x, y) for x, y in pairs]


def side_by_side(distance: Distance, other: Any, pairs: list[workloads.Pair]) -> list[float]:
    """The time for a pair with the installed package, and with the other."""
    works = (partial(all_pairs, distance, package, pairs) for package in (prokhorov, other))
    (own, values), (theirs, expected) = by_turns(*works, budget=0.5)
    if not np.allclose(values, expected, rtol=2e-12, atol=0):
        raise SystemExit(f"one build gives {values}, and the other {expected}")
    return [own / len(pairs), theirs / len(pairs)]


def compare(other: Any, family: str, data: Path | None, runs: int) -> None:
    size, distances = FAMILIES[family]
    header("Workload", *(cell for name in distances for cell in (name, "The other over that")))
    ratios = []
    names = workloads.available(data)
    for workload in (
        names if family == "threshold" else [*(n for n in names if n != "photos"), "volumes"]
    ):
        cells = []
        inputs = [
            [images.volumes(24 + 8 * run)]
            if workload == "volumes"
            else workloads.pairs(workload, data, size, run=run)
            for run in range(runs)
        ]
        for distance in distances.values():
            seconds = np.array([side_by_side(distance, other, pairs) for pairs in inputs])
            ratios.append(seconds[:, 1] / seconds[:, 0])
            cells += [duration(np.median(seconds[:, 0])), f"{np.median(ratios[-1]):.2f}"]
        row(workload, *cells)
    summarise(ratios)


def compare_small(other: Any, runs: int) -> None:
    header("Points: the other's time over ours", *SMALL_CALLS)
    ratios = []
    for size in (1, 3, 10, 30, 100):
        inputs = [
            list(np.sort(np.random.default_rng(run).random((100, size, 2)))) for run in range(runs)
        ]
        for call in SMALL_CALLS.values():
            ratios.append([ratio_of(partial(call, X=X), other, 0.2) for X in inputs])
        row(size, *(f"{np.median(ratio):.2f}" for ratio in ratios[-len(SMALL_CALLS) :]))
    summarise(ratios)


def ratio_of(call: Callable[[Any], object], other: Any, budget: float) -> float:
    (own, _), (theirs, _) = by_turns(partial(call, prokhorov), partial(call, other), budget=budget)
    return theirs / own


def matrix(X: list[Any], package: Any, options: dict[str, Any]) -> object:
    return package.pairwise_distances(X, **options)


def grid_of_slopes(X: list[Any], package: Any) -> object:
    return package.permutation_test(X[:400], [0, 1] * 200, n_resamples=19, rng=0)


def compare_matrices(other: Any, data: Path | None, runs: int) -> None:
    metrics = dict(MATRICES)
    if not hasattr(other, "integrated_distance"):
        del metrics["Integrated"]
    header("Matrix: the other's time over ours", "Points", *metrics, "Test, 19 resamples")
    drawn = [workloads.small_collections(data, run) for run in range(runs)]
    calls: list[Callable[..., object]] = [partial(matrix, options=o) for o in metrics.values()]
    calls.append(grid_of_slopes)
    ratios = []
    for name, first in drawn[0].items():
        for call in calls:
            ratios.append([ratio_of(partial(call, each[name]), other, 0.2) for each in drawn])
        cells = (f"{np.median(ratio):.2f}" for ratio in ratios[-len(calls) :])
        row(name, f"{np.mean([len(x) for x in first]):.1f}", *cells)
    summarise(ratios)


def compare_large(other: Any, runs: int) -> None:
    """The runs have 50,000 to 100,000 points, at even steps."""
    header("Large pairs: the other's time over ours", *WASSERSTEIN)
    sizes = np.linspace(100_000, 50_000, runs, dtype=int)
    ratios = []
    for name in [*workloads.MODELS, "jitter", *workloads.UNLIKE]:
        inputs = [[workloads.generate(name, n, run)] for run, n in enumerate(sizes)]
        for distance in FAMILIES["wasserstein"][1].values():
            timed = (side_by_side(distance, other, pairs) for pairs in inputs)
            ratios.append([theirs / own for own, theirs in timed])
        row(name, *(f"{np.median(ratio):.2f}" for ratio in ratios[-2:]))
    summarise(ratios)


def summarise(ratios: ArrayLike) -> None:
    each = np.median(np.asarray(ratios), axis=1)
    mean = median_of_means(ratios)
    print(f"\nGeometric mean {mean:.2f}, least {each.min():.2f}, greatest {each.max():.2f}.")


def main() -> None:
    arguments = add_runs(parser(__doc__))
    arguments.add_argument("--wheel", type=Path, help="the other build, such as an older release")
    arguments.add_argument(
        "--only",
        choices=["small", "matrices", *FAMILIES, "large"],
        help="print just this table; the last is left out otherwise",
    )
    options = arguments.parse_args()
    other = package_in(options.wheel or portable_wheel())
    back_ends = (getattr(p._core, "back_end", "an older release") for p in (prokhorov, other))
    print(*back_ends, sep=" beside ")
    if options.only in (None, "small"):
        compare_small(other, options.runs)
    if options.only in (None, "matrices"):
        compare_matrices(other, options.data, options.runs)
    if options.only == "large":
        compare_large(other, options.runs)
    for family in FAMILIES:
        if options.only in (None, family):
            compare(other, family, options.data, options.runs)


if __name__ == "__main__":
    main()
