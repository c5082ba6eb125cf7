"""Time both distances beside GUDHI on the eleven workloads, and check every value."""

from __future__ import annotations

import math
from statistics import geometric_mean

import gudhi

import workloads
from measure import duration, header, parser, peak_bytes, per_pair, row, times
from prokhorov import bottleneck_distance, prokhorov_distance
from verify import is_distance

SLOPE = 50


def prokhorov(x: workloads.Diagram, y: workloads.Diagram) -> float:
    return prokhorov_distance(x, y, (0, SLOPE))


def main() -> None:
    data = parser(__doc__).parse_args().data
    header("Workload", "GUDHI", "Bottleneck", "Ratio", "Prokhorov", "Ratio", "GUDHI wrong")
    ratios = []
    for name in workloads.available(data):
        pairs = workloads.pairs(name, data)
        theirs, their_values = per_pair(gudhi.bottleneck_distance, pairs)
        first, bottlenecks = per_pair(bottleneck_distance, pairs)
        second, prokhorovs = per_pair(prokhorov, pairs)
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
    x, y = workloads.generate("noise", 1_000_000, 0)
    print(f"\nnoise, a million points each: {peak_bytes(lambda: prokhorov(x, y)) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
