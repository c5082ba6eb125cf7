"""The memory that a distance takes beyond its input, at a million points in each diagram."""

from __future__ import annotations

from functools import partial

import workloads
from measure import DISTANCES, header, parser, peak_bytes, row


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("names", nargs="*", default=[*workloads.MODELS, "jitter"])
    names = arguments.parse_args().names
    header("Bytes for each input point", *DISTANCES)
    for name in names:
        x, y = workloads.generate(name, 10**6, 0)
        peaks = (peak_bytes(partial(distance, x, y)) for distance in DISTANCES.values())
        row(name, *(f"{peak / (len(x) + len(y)):.0f}" for peak in peaks))


if __name__ == "__main__":
    main()
