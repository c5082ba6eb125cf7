"""Time the bottleneck and two Prokhorov distances beside GUDHI, and check every value."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median_low

import gudhi
import numpy as np
from scipy.spatial import KDTree

import workloads
from measure import SLOPE, duration, floor, header, parser, per_pair, row, times
from prokhorov import BottleneckProfile, bottleneck_distance, bottleneck_profile, prokhorov_distance
from workloads import Diagram

# The tests' check by maximum flow shares nothing with the library.
sys.path.append(str(Path(__file__).parents[1] / "tests"))
from certificate import bad_pairs

# That check lists all pairs that cost at most the distance.
MOST_PAIRS = 2_000_000


def half_slope(profiles: list[BottleneckProfile]) -> float:
    """The slope at which a typical pair lets half of its pairs off."""
    k = median_low(len(profile.bottlenecks) for profile in profiles) // 2
    return k / float(np.median([np.append(p.bottlenecks, np.zeros(k + 1))[k] for p in profiles]))


def can_certify(x: Diagram, y: Diagram, value: float) -> bool:
    if len({*x[:, 0], *y[:, 0]}) == 1:
        return True
    x, y = np.unique(x, axis=0), np.unique(y, axis=0)
    heavy = (KDTree(d[d[:, 1] - d[:, 0] > 2 * value]) for d in (x, y))
    return all(
        tree.count_neighbors(KDTree(other), value, p=np.inf) <= MOST_PAIRS
        for tree, other in zip(heavy, (y, x), strict=True)
    )


def is_distance(x: Diagram, y: Diagram, value: float, slope: float) -> bool:
    """Whether the diagrams are this far apart for f = slope * t, or for f = 1 if slope is 0."""

    def passes(t: float) -> bool:
        bad: int = bad_pairs(x, y, t)
        return bad == 0 or (slope > 0 and bad / slope <= t)

    return passes(value) and (value == 0 or not passes(math.nextafter(value, 0)))


class Workload:
    def __init__(self, name: str, data: Path | None) -> None:
        self.pairs = workloads.pairs(name, data)
        profiles = [bottleneck_profile(*pair) for pair in self.pairs]
        self.coefs: list[list[float]] = [[1], [0, SLOPE], [0, half_slope(profiles)]]
        self.bottlenecks = [profile.prokhorov([1]) for profile in profiles]
        self.certified = self.wrong = 0
        self.runs: list[list[float]] = []
        for pair, profile in zip(self.pairs, profiles, strict=True):
            for coef in self.coefs:
                value = prokhorov_distance(*pair, coef)
                certifiable = can_certify(*pair, value)
                self.certified += certifiable
                if value != profile.prokhorov(coef) or (
                    certifiable and not is_distance(*pair, value, sum(coef[1:]))
                ):
                    raise SystemExit(f"{name}: {value} is not the distance for {coef}")

    def run(self) -> None:
        """Time GUDHI, our three distances, and one read of the points."""
        theirs, values = per_pair(gudhi.bottleneck_distance, self.pairs, 0.5)
        self.wrong = sum(
            not math.isclose(their, our, rel_tol=1e-12, abs_tol=1e-300)
            for their, our in zip(values, self.bottlenecks, strict=True)
        )
        distances: list[Callable[[Diagram, Diagram], float]] = [bottleneck_distance]
        distances += (partial(prokhorov_distance, coef=coef) for coef in self.coefs[1:])
        ours = [per_pair(distance, self.pairs, 0.5)[0] for distance in distances]
        self.runs.append([theirs, *ours, per_pair(floor, self.pairs, 0.1)[0]])


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--runs", type=int, default=1, help="report the median of so many")
    options = arguments.parse_args()
    loads = {name: Workload(name, options.data) for name in workloads.available(options.data)}
    for _ in range(options.runs):
        for load in loads.values():
            load.run()

    columns = ["Bottleneck", "Ratio", f"{SLOPE}t", "Ratio", "Half slope", "Ratio"]
    header("Workload", "GUDHI", *columns, "Reads")
    means = []
    for name, load in loads.items():
        runs = np.array(load.runs)
        seconds = np.median(runs, axis=0)
        means.append(np.median(runs[:, :1] / runs[:, 1:4], axis=0))
        cells = [cell for k in range(3) for cell in (duration(seconds[k + 1]), times(means[-1][k]))]
        row(name, duration(seconds[0]), *cells, f"{np.median(runs[:, 1] / runs[:, 4]):,.1f}")
    cells = [cell for column in np.transpose(means) for cell in ("", times(geometric_mean(column)))]
    row(f"geometric mean of {len(loads)}", "", *cells, "")
    count = sum(len(load.pairs) for load in loads.values())
    print(
        f"\nAll {3 * count:,} values agree with the profile, and a maximum flow certifies "
        f"{sum(load.certified for load in loads.values()):,}. GUDHI is wrong on "
        f"{sum(load.wrong for load in loads.values())} of {count} pairs."
    )


if __name__ == "__main__":
    main()
