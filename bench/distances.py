"""Time both distances beside GUDHI on the eleven workloads, and check every value."""

from __future__ import annotations

import math
import sys
from pathlib import Path
from statistics import geometric_mean

import gudhi

import workloads
from measure import DISTANCES, SLOPE, duration, header, parser, per_pair, row, times

# The tests' check by maximum flow shares nothing with the library.
sys.path.append(str(Path(__file__).parents[1] / "tests"))
from certificate import bad_pairs


def is_distance(x: workloads.Diagram, y: workloads.Diagram, value: float, slope: float) -> bool:
    """Whether the diagrams are this far apart for f = slope * t, or for f = 1 if slope is 0."""

    def passes(t: float) -> bool:
        bad: int = bad_pairs(x, y, t)
        return bad == 0 or (slope > 0 and bad / slope <= t)

    return passes(value) and (value == 0 or not passes(math.nextafter(value, 0)))


def main() -> None:
    data = parser(__doc__).parse_args().data
    header("Workload", "GUDHI", "Bottleneck", "Ratio", "Prokhorov", "Ratio", "GUDHI wrong")
    ratios = []
    for name in workloads.available(data):
        pairs = workloads.pairs(name, data)
        theirs, their_values = per_pair(gudhi.bottleneck_distance, pairs)
        (first, bottlenecks), (second, prokhorovs) = (
            per_pair(d, pairs) for d in DISTANCES.values()
        )
        wrong = 0
        for pair, their, b, p in zip(pairs, their_values, bottlenecks, prokhorovs, strict=True):
            if not (is_distance(*pair, b, 0) and is_distance(*pair, p, SLOPE)):
                raise SystemExit(f"{name}: {b} or {p} is not the distance")
            wrong += not math.isclose(their, b, rel_tol=1e-12, abs_tol=1e-300)
        ratios.append((theirs / first, theirs / second))
        row(
            name,
            duration(theirs),
            duration(first),
            times(theirs / first),
            duration(second),
            times(theirs / second),
            f"{wrong} of {len(pairs)}",
        )
    means = [times(geometric_mean(column)) for column in zip(*ratios, strict=True)]
    row(f"geometric mean of {len(ratios)}", "", "", means[0], "", means[1], "")


if __name__ == "__main__":
    main()
