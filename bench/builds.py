"""Time another build of the native module beside the installed one, in one process.

By default the other is this source with PROKHOROV_PORTABLE, which leaves out AVX2.
"""

from __future__ import annotations

import importlib.util
import math
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import images
import workloads
from measure import SLOPE, add_runs, by_turns, duration, header, median_of_means, parser, row
from prokhorov import _core

ROOT = Path(__file__).parents[1]
Distance = Callable[[Any, Any, Any], float]


def wasserstein(order: float, p: float, core: Any, x: Any, y: Any) -> Any:
    """Older releases always keep the points at infinity, and take no argument for it."""
    if hasattr(core, "wasserstein_pairs"):
        return core.wasserstein(x, y, order, p, True)
    return core.wasserstein(x, y, order, p)


# Each family's number of points, and its distances from a native module and two diagrams.
FAMILIES: dict[str, tuple[int, dict[str, Distance]]] = {
    "threshold": (
        10_000,
        {
            "Bottleneck": lambda core, x, y: core.distance(x, y, [1], None, None, math.inf),
            f"{SLOPE}t": lambda core, x, y: core.distance(x, y, [0, SLOPE], None, None, math.inf),
        },
    ),
    "wasserstein": (
        2000,
        {
            "W1": partial(wasserstein, 1.0, math.inf),
            "W2": partial(wasserstein, 2.0, 2.0),
        },
    ),
}


def portable_wheel() -> Path:
    folder = ROOT / "build" / "portable"
    settings = [f"build-dir={folder}", "cmake.define.CMAKE_CXX_FLAGS=-DPROKHOROV_PORTABLE"]
    command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*command, *(f"-C{s}" for s in settings), "-w", folder, ROOT], check=True)
    return max(folder.glob("*.whl"), key=lambda wheel: wheel.stat().st_mtime)


def native_module(wheel: Path) -> Any:
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
        spec = importlib.util.spec_from_file_location(
            "other._core", next(Path(folder).glob("prokhorov/_core*.so"))
        )
        assert spec is not None
        assert spec.loader is not None
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    return module


def all_pairs(distance: Distance, core: Any, pairs: list[workloads.Pair]) -> list[float]:
    return [distance(core, x, y) for x, y in pairs]


def side_by_side(distance: Distance, other: Any, pairs: list[workloads.Pair]) -> list[float]:
    """The time for a pair with the installed module, and with the other."""
    works = (partial(all_pairs, distance, core, pairs) for core in (_core, other))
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
    mean = median_of_means(ratios)
    print(f"\nGeometric mean {mean:.2f}, worst {np.median(ratios, axis=1).max():.2f}.")


def main() -> None:
    arguments = add_runs(parser(__doc__))
    arguments.add_argument("--wheel", type=Path, help="the other build, such as an older release")
    options = arguments.parse_args()
    other = native_module(options.wheel or portable_wheel())
    print(f"{_core.back_end} beside {getattr(other, 'back_end', 'an older release')}")
    for family in FAMILIES:
        compare(other, family, options.data, options.runs)


if __name__ == "__main__":
    main()
