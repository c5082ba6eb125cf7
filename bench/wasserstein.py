"""Time W1 and W2 beside GUDHI's exact solver, Hera and topp, and check every value."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import gudhi.hera
import gudhi.wasserstein
import topp

import workloads
from measure import WASSERSTEIN, best_time, duration, header, in_child, parser, per_pair, row, times
from prokhorov import nearest_neighbors, pairwise_distances, wasserstein_distance

# Each peer, and the relative error that it may have.
PEERS: dict[str, tuple[Callable[..., float], float]] = {
    "GUDHI": (gudhi.wasserstein.wasserstein_distance, 1e-12),
    "Hera, 1 %": (gudhi.hera.wasserstein_distance, 0.0101),
    "topp": (topp.wasserstein_distance, 1e-9),
}


def compare(
    pairs: list[workloads.Pair], options: dict[str, float], peers: list[str], limit: float
) -> tuple[float, list[float | None]]:
    """Our time, and each peer's or None for a time-out. We run in between, to share the noise."""
    ours = partial(per_pair, partial(wasserstein_distance, **options), pairs, 0.1)
    seconds, exact = ours()
    theirs: list[float | None] = []
    for peer in peers:
        function, tolerance = PEERS[peer]
        work = partial(per_pair, partial(function, **options), pairs, 0.1)
        result = in_child(work, limit if peer == "topp" else None)
        theirs.append(result and result[0])
        for a, b in zip(result[1] if result else [], exact, strict=False):
            if not math.isclose(a, b, rel_tol=tolerance):
                raise SystemExit(f"{peer} gives {a}, and we give {b}")
        seconds = min(seconds, ours()[0])
    return seconds, theirs


def neighbours(data: Path) -> None:
    header("W1 on a collection", "Matrix", "5 neighbours", "Ratio")
    for name in workloads.COLLECTIONS:
        diagrams, _ = workloads.collection(name, data)
        matrix, nearest = (
            best_time(partial(function, diagrams, metric="wasserstein"), 0)[0]
            for function in (pairwise_distances, nearest_neighbors)
        )
        row(name, duration(matrix), duration(nearest), times(matrix / nearest))


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--limit", type=float, default=3, help="seconds for topp on a workload")
    arguments.add_argument("--distance", choices=list(WASSERSTEIN), help="only this one")
    options = arguments.parse_args()
    warnings.simplefilter("ignore")
    names = [name for name in workloads.available(options.data) if name != "photos"]
    for title, keywords in WASSERSTEIN.items():
        if options.distance not in (None, title):
            continue
        header(title, "Ours", *PEERS, "Over GUDHI", "Over Hera", "Over the fastest")
        ratios = []
        for name in names:
            # Some peers refuse points on the diagonal.
            pairs = [
                (x[x[:, 0] < x[:, 1]], y[y[:, 0] < y[:, 1]])
                for x, y in workloads.pairs(name, options.data, 2000, seeds=1)
            ]
            # About as many points as a generated pair has.
            pairs = pairs[: math.ceil(2000 / len(pairs[0][0]))]
            ours, theirs = compare(pairs, keywords, list(PEERS), options.limit)
            leads = [(seconds or options.limit / len(pairs)) / ours for seconds in theirs]
            ratios.append(leads[:2])
            fastest = times(min(leads))
            if theirs[leads.index(min(leads))] is None:
                fastest = f"over {fastest}"
            cells = [duration(seconds) if seconds else "time-out" for seconds in theirs]
            row(name, duration(ours), *cells, *map(times, leads[:2]), fastest)
        means = [times(geometric_mean(column)) for column in zip(*ratios, strict=True)]
        row(f"geometric mean of {len(ratios)}", "", "", "", "", *means, "")
    if options.data:
        neighbours(options.data)


if __name__ == "__main__":
    main()
