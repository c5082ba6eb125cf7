"""Time the whole bottleneck profile beside one GUDHI bottleneck call, and measure its memory."""

from __future__ import annotations

from functools import partial

import gudhi

import workloads
from measure import duration, header, parser, peak_bytes, per_pair, row, times
from prokhorov import bottleneck_profile, prokhorov_distance


def main() -> None:
    data = parser(__doc__).parse_args().data
    header("Workload", "One GUDHI call", "Whole profile", "Ratio", "Memory")
    for name in workloads.available(data):
        pairs = workloads.pairs(name, data, seeds=1)
        theirs, _ = per_pair(gudhi.bottleneck_distance, pairs)
        ours, profiles = per_pair(bottleneck_profile, pairs)
        for pair, profile in zip(pairs, profiles, strict=True):
            for coef in ([1], [0, 50], [0, 5000]):
                if profile.prokhorov(coef) != prokhorov_distance(*pair, coef):
                    raise SystemExit(f"{name}: the profile and the search disagree for {coef}")
        memory = peak_bytes(partial(bottleneck_profile, *pairs[0]))
        row(name, duration(theirs), duration(ours), times(theirs / ours), f"{memory / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
