"""Labelled collections of diagrams, as the experiments read them.

A collection is an .npz file with `points` (all rows of birth, death), `offsets` and `labels`.
Diagram i is points[offsets[i]:offsets[i + 1]].
"""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Labelled(NamedTuple):
    name: str
    diagrams: list[Floats]
    labels: NDArray[Any]


def load(path: Path, pattern: str = "*.npz") -> list[Labelled]:
    """One file, or the files of a folder that match the pattern."""
    files = sorted(path.glob(pattern)) if path.is_dir() else [path]
    if not files:
        raise SystemExit(f"{path} has no file like {pattern}")
    return [_load_file(file) for file in files]


def _load_file(path: Path) -> Labelled:
    try:
        with np.load(path) as archive:
            points, offsets, labels = (archive[key] for key in ("points", "offsets", "labels"))
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise SystemExit(f"{path} is not an .npz of points, offsets and labels: {error}") from None
    in_order = len(offsets) == len(labels) + 1 and (np.diff(offsets) >= 0).all()
    if not in_order or (offsets[0], offsets[-1]) != (0, len(points)):
        raise SystemExit(
            f"{path}: offsets must rise from 0 to len(points), one step for each label"
        )
    return Labelled(path.stem, np.split(points, offsets[1:-1]), labels)
