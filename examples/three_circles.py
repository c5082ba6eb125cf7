"""The paper's three circles: one, two or three noisy circles, seen by three distances.

Two circles should lie between one and three. The table gives the mean distance between classes.
"""

from __future__ import annotations

import argparse
from itertools import combinations
from pathlib import Path

import gudhi
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from sklearn.manifold import smacof

from labelled import Floats, Labelled, load
from prokhorov import bottleneck_profile, pairwise_distances

# The radii, the samples and the half-width of the noise, from the paper's table. It does not say
# whether the samples are for each circle; only then are 1 and 3 circles furthest apart, as there.
RECIPES = {
    "1 circle": ([6], 120, 0.2),
    "2 circles": ([6, 4], 300, 0.23),
    "3 circles": ([6, 4, 2], 120, 0.2),
}
# The paper gives no centres. Ours keep the circles apart.
CENTRES = np.array([0, 11, 18])


def f(t: float) -> float:
    return float(t**3 * 20**t)


def sample(rng: np.random.Generator, radii: list[int], n: int, noise: float) -> Floats:
    circle = np.repeat(np.arange(len(radii)), n)
    z = CENTRES[circle] + np.array(radii)[circle] * np.exp(2j * np.pi * rng.random(len(circle)))
    points = np.column_stack([z.real, z.imag]) + rng.uniform(-noise, noise, (len(circle), 2))
    tree = gudhi.AlphaComplex(points=points).create_simplex_tree()
    tree.compute_persistence()
    return np.asarray(np.sqrt(tree.persistence_intervals_in_dimension(1)), dtype=float)


def generate() -> Labelled:
    rng = np.random.default_rng(0)
    labels = np.repeat(list(RECIPES), 5)
    return Labelled("three circles", [sample(rng, *RECIPES[label]) for label in labels], labels)


def draw_mean_profiles(ax: Axes, data: Labelled, right: float) -> None:
    grid = np.linspace(0, right, 600)
    members = {c: np.flatnonzero(data.labels == c)[:10] for c in np.unique(data.labels)}
    for a, b in combinations(members, 2):
        pairs = [(data.diagrams[i], data.diagrams[j]) for i in members[a] for j in members[b]]
        mean = np.mean([bottleneck_profile(*pair)(grid) for pair in pairs], axis=0)
        ax.plot(grid, mean, label=f"{a} / {b}")
    visible = grid[grid < 2]
    ax.plot(visible, [f(t) for t in visible], "k--", label="f(t) = t³ · 20^t")
    ax.set(xlim=(0, right), ylim=(0, 6), xlabel="t", title="mean bottleneck profiles")
    ax.legend(ncols=2)


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--data", type=Path, help="a labelled .npz collection to use instead")
    arguments.add_argument("--no-wasserstein", action="store_true", help="skip W1")
    arguments.add_argument("--figure", type=Path, default=Path("three_circles.png"))
    options = arguments.parse_args()
    if options.data and options.data.is_dir():
        arguments.error("--data takes one .npz file")
    data = load(options.data)[0] if options.data else generate()

    matrices = {
        "bottleneck": pairwise_distances(data.diagrams, metric="bottleneck"),
        "Prokhorov": pairwise_distances(data.diagrams, f=f),
    }
    if not options.no_wasserstein:
        matrices["W1"] = pairwise_distances(data.diagrams, metric="wasserstein", internal_p=1)

    classes = np.unique(data.labels)
    print("| Classes | " + " | ".join(matrices) + " |\n" + "|---" * (1 + len(matrices)) + "|")
    for a, b in combinations(classes, 2):
        block = np.ix_(data.labels == a, data.labels == b)
        print(
            f"| {a} / {b} | "
            + " | ".join(f"{m[block].mean():.3f}" for m in matrices.values())
            + " |"
        )

    rows = [["profiles"] * len(matrices), list(matrices), [f"MDS, {name}" for name in matrices]]
    figure = plt.figure(figsize=(3.6 * len(matrices), 10), layout="constrained")
    axes = figure.subplot_mosaic(rows)  # type: ignore[arg-type]
    draw_mean_profiles(axes["profiles"], data, 1.1 * float(np.median(matrices["bottleneck"])))
    for name, matrix in matrices.items():
        figure.colorbar(axes[name].imshow(matrix), shrink=0.7)
        axes[name].set_title(name)
        plane, _ = smacof(matrix, n_init=4, random_state=0)
        ax = axes[f"MDS, {name}"]
        for label in classes:
            ax.scatter(*plane[data.labels == label].T, label=label)
        ax.set_title(f"MDS, {name}")
        ax.set_aspect("equal", adjustable="datalim")
    axes["MDS, Prokhorov"].legend()
    figure.savefig(options.figure, dpi=80)


if __name__ == "__main__":
    main()
