"""Write two_rings.pers and three_rings.pers, the sample files beside this script."""

from __future__ import annotations

from pathlib import Path

import gudhi
import numpy as np


def write_rings(path: Path, radii: list[float], rng: np.random.Generator) -> None:
    """The alpha-complex persistence of noisy rings that lie side by side, in units of radius."""
    angles = rng.uniform(0, 2 * np.pi, (len(radii), 70))
    circles = np.array(radii)[:, None] * np.exp(1j * angles) + 5 * np.arange(len(radii))[:, None]
    cloud = np.column_stack([circles.real.ravel(), circles.imag.ravel()])
    tree = gudhi.AlphaComplex(points=cloud + rng.normal(0, 0.12, cloud.shape)).create_simplex_tree()
    rows = [(dimension, *np.sqrt(interval)) for dimension, interval in tree.persistence()]
    np.savetxt(path, rows, fmt="%d %.4f %.4f", header="dimension birth death")


def main() -> None:
    rng = np.random.default_rng(3)
    write_rings(Path(__file__).with_name("two_rings.pers"), [2, 1], rng)
    write_rings(Path(__file__).with_name("three_rings.pers"), [2, 1, 1.5], rng)


if __name__ == "__main__":
    main()
