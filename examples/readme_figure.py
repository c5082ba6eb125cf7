"""Draw the README's picture: two noisy rings against three, matched and profiled."""

from __future__ import annotations

import argparse
from pathlib import Path

import matplotlib.pyplot as plt

from prokhorov import bottleneck_profile, read_diagram
from prokhorov.plot import plot_matching, plot_profile


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", nargs="?", default="docs/matching.png")
    output = parser.parse_args().output

    x, y = (read_diagram(Path(__file__).with_name(f"{n}_rings.pers"), 1) for n in ("two", "three"))
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
    plot_matching(x, y, coef=[0, 8], labels=["two rings", "three rings"], ax=left)
    plot_profile(bottleneck_profile(x, y), coef=[0, 8], ax=right)
    right.set_title("bottleneck profile and f(t) = 8t")
    figure.savefig(output, dpi=100)


if __name__ == "__main__":
    main()
