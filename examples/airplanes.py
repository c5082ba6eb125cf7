"""The paper's 3D segmentation: tell wing, body, rudder and stabiliser apart by a vertex's diagram.

The meshes are airplanes 61 to 79 of the Princeton segmentation benchmark (Chen, Golovinskiy and
Funkhouser, 2009), and the labels are those that Mathieu Carrière published with sklearn-tda. The
diagrams are not the paper's own: they are recomputed by the recipe of his perslocsig.
"""

from __future__ import annotations

from classification import parser, report
from labelled import load


def main() -> None:
    arguments = parser(__doc__, "airplanes.png")
    options = arguments.parse_args()
    if options.data is None:
        arguments.error("--data is required: see docs/experiments.md for airplanes.npz")
    report(load(options.data, "airplanes.npz"), options)


if __name__ == "__main__":
    main()
