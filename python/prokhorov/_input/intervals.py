"""Points of any number of dimensions, and the way from them to the diagram that was asked for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._errors import DiagramError, warn
from .._types import Floats
from .request import Request

# Text often keeps only six digits of the largest double or float.
NEARLY_LARGEST = 1.7976e308
_LARGEST_FLOAT32 = float(np.finfo(np.float32).max)


class Intervals(NamedTuple):
    """`points` belongs to the package, and may be changed in place."""

    points: Floats
    dimensions: Floats | None = None
    # The dimensions that the source mentions, if some of them may have no points.
    listed: Sequence[int] | None = None
    # No other dimension was computed, so asking for one is a mistake.
    complete: bool = False
    advice: str = ""


def by_dimension(parts: Sequence[Floats], listed: Sequence[int], complete: bool) -> Intervals:
    dimensions = np.repeat(np.array(listed, dtype=float), [len(part) for part in parts])
    return Intervals(np.concatenate([np.empty((0, 2)), *parts]), dimensions, listed, complete)


def to_diagram(intervals: Intervals, request: Request, name: str) -> Floats:
    points = np.ascontiguousarray(select(intervals, request, name))
    if request.infinity is not None:
        points[_marked(points[:, 1], request.infinity), 1] = math.inf
    _warn_of_largest(points[:, 1], request, name)
    if request.superlevel:
        # Unlike negation, this leaves 0 without a sign.
        points = 0.0 - points
        points[np.isinf(points[:, 1]), 1] = math.inf
    if request.essential == "drop":
        return points[np.isfinite(points).all(axis=1)]
    if request.essential != "keep":
        _replace_infinite_deaths(points, request.essential, request, name)
    return points


def select(intervals: Intervals, request: Request, name: str) -> Floats:
    points, dimensions, listed, complete, advice = intervals
    if dimensions is None or request.dimension == "all":
        return points
    if listed is None:
        listed = [] if request.selects else np.unique(dimensions).astype(int).tolist()
    choices = ", ".join(map(str, sorted(set(listed))))
    if request.dimension is None:
        if len(set(listed)) > 1:
            raise DiagramError(
                f"{name} has dimensions {choices}: choose one dimension, or pool them with "
                f'"all"{advice}'
            )
        return points
    if complete and listed and request.dimension not in listed:
        raise DiagramError(
            f"{name} has no dimension {request.dimension}: choose one of {choices}{advice}"
        )
    return points.compress(dimensions == request.dimension, axis=0)


def _marked(deaths: Floats, marker: float) -> NDArray[np.bool_]:
    """A producer that computes in single precision has rounded the marker too."""
    exact: NDArray[np.bool_] = deaths == marker
    with np.errstate(over="ignore"):
        rounded = float(np.float32(marker))
        if exact.any() or not math.isclose(rounded, marker, rel_tol=1e-7):
            return exact
        return deaths == rounded if (deaths.astype(np.float32) == deaths).all() else exact


def _warn_of_largest(deaths: Floats, request: Request, name: str) -> None:
    huge = deaths[np.abs(deaths) > 0.9999 * _LARGEST_FLOAT32]
    size = np.abs(huge)
    found = huge[(size < 1.00001 * _LARGEST_FLOAT32) | ((size >= NEARLY_LARGEST) & (size < np.inf))]
    if found.size:
        warn(
            f"{name} has {len(found)} death(s) at the largest floating-point number, which are "
            f"read as finite: if they never die, pass {request.option('infinity', found[0])}"
        )


def _replace_infinite_deaths(points: Floats, given: float, request: Request, name: str) -> None:
    if math.isinf(given):
        return
    death = 0.0 - given if request.superlevel else given
    infinite = points[:, 1] == math.inf
    points[infinite, 1] = death
    if late := int((points[infinite, 0] > death).sum()):
        warn(
            f"{name} has {late} essential point(s) born after "
            f"{request.option('essential', given)}, which distances will ignore: pass the value at "
            "which the filtration ends"
        )
