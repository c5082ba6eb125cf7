"""Draw the README's picture: two noisy rings against three, matched and profiled."""

from __future__ import annotations

import argparse

import gudhi
import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

from prokhorov import bottleneck_profile
from prokhorov.plot import plot_matching, plot_profile


def rings(rng: np.random.Generator, radii: list[float]) -> NDArray[np.float64]:
    """The alpha-complex H1 diagram of noisy rings that lie side by side."""
    angles = rng.uniform(0, 2 * np.pi, (len(radii), 70))
    circles = np.array(radii)[:, None] * np.exp(1j * angles) + 5 * np.arange(len(radii))[:, None]
    cloud = np.column_stack([circles.real.ravel(), circles.imag.ravel()])
    tree = gudhi.AlphaComplex(points=cloud + rng.normal(0, 0.12, cloud.shape)).create_simplex_tree()
    tree.compute_persistence()
    return np.asarray(np.sqrt(tree.persistence_intervals_in_dimension(1)), dtype=float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", nargs="?", default="docs/matching.png")
    output = parser.parse_args().output

    rng = np.random.default_rng(3)
    x, y = rings(rng, [2, 1]), rings(rng, [2, 1, 1.5])
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
    plot_matching(x, y, coef=[0, 8], labels=["two rings", "three rings"], ax=left)
    plot_profile(bottleneck_profile(x, y), coef=[0, 8], ax=right)
    right.set_title("bottleneck profile and f(t) = 8t")
    figure.savefig(output, dpi=100)


if __name__ == "__main__":
    main()
