"""Which column holds what, and which rows belong to the wanted homology dimension."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._checks import DiagramError, Floats

Dimension = int | Literal["all"] | None

# For each role, patterns from the surest to the least sure, on the letters of a name.
_SUFFIX = "s?(time|value|radius|scale|level|filtration)?s?"
_NAMES = {
    "birth": [f"birth{_SUFFIX}", f"b|born|start{_SUFFIX}"],
    "death": [f"death{_SUFFIX}", f"d|died|dies|end{_SUFFIX}"],
    "dimension": ["dim(ension)?s?", ".*dim(ension)?s?|.*degree|homolog.*|betti.*", "[dhkq]|order"],
}


class Columns(NamedTuple):
    birth: int
    death: int
    dimension: int | None = None


class Intervals(NamedTuple):
    """Points of any number of dimensions."""

    points: Floats
    dimensions: Floats | None = None
    # Every dimension that was computed, if the source says so. Some may have no points.
    computed: Sequence[int] | None = None


def named_columns(names: Iterable[object], where: str) -> Columns | None:
    """Find the columns by name, in any case and order. None if birth or death is missing."""
    letters = [re.sub(r"\(.*\)|\[.*\]|[^a-z]", "", str(name).casefold()) for name in names]
    found: dict[str, list[int]] = {}
    for role, patterns in _NAMES.items():
        taken = {i for columns in found.values() for i in columns}
        for pattern in patterns:
            hits = [i for i, n in enumerate(letters) if i not in taken and re.fullmatch(pattern, n)]
            if hits:
                found[role] = hits
                break
    if "birth" not in found or "death" not in found:
        return None
    for role, hits in found.items():
        if len(hits) > 1:
            raise DiagramError(
                f"{where}: columns {hits[0] + 1} and {hits[1] + 1} could both be the {role}: "
                "rename or remove one"
            )
    return Columns(**{role: hits[0] for role, hits in found.items()})


def are_dimensions(values: Floats) -> NDArray[np.bool_]:
    return np.asarray((values >= 0) & (values < 1000) & (values == np.floor(values)))


def unnamed_columns(table: Floats, where: str, gudhi: bool = False) -> Columns:
    """Tell the columns from their values, unless `gudhi` says that the format is GUDHI's."""
    width = table.shape[1]
    if width == 2:
        return Columns(0, 1)
    if gudhi and width in (3, 4):
        return Columns(width - 2, width - 1, width - 3)
    advice = "name them in a header, such as birth,death,dimension"
    if width == 3:
        first, last = (bool(are_dimensions(table[:, i]).all()) for i in (0, 2))
        if len(table) > 4 and (np.diff(table[:, 0]) == 1).all():
            raise DiagramError(
                f"{where}: three unnamed columns, and the first may be an index: {advice}"
            )
        if first != last:
            return Columns(1, 2, 0) if first else Columns(0, 1, 2)
        if first:
            raise DiagramError(
                f"{where}: three unnamed columns could be dimension, birth, death or birth, death, "
                f"dimension: {advice}, or give a file of GUDHI's the suffix .pers"
            )
    if width == 4:
        field = table[:, 0]
        if 2 <= field[0] < np.inf and field[0] % 1 == 0 and (field == field[0]).all():
            return Columns(2, 3, 1)
    raise DiagramError(f"{where}: {width} unnamed column(s) that are not a diagram's: {advice}")


def from_columns(table: Floats, columns: Columns, name: str) -> Intervals:
    """Take the intervals out of a table whose rows are numbered from 0."""
    points = table[:, [columns.birth, columns.death]]
    if (rows := np.flatnonzero(np.isnan(points).any(axis=1))).size:
        raise DiagramError(
            f"{name} has a NaN in row {rows[0]}: remove the row, or use infinity for a class that "
            "never dies"
        )
    if columns.dimension is None:
        return Intervals(points)
    dimensions = table[:, columns.dimension]
    if (rows := np.flatnonzero(~are_dimensions(dimensions))).size:
        raise DiagramError(
            f"{name} has the dimension {dimensions[rows[0]]:g} in row {rows[0]}: column "
            f"{columns.dimension + 1} must hold homology dimensions"
        )
    return Intervals(points, dimensions)


def check_dimension(dimension: object) -> None:
    whole = isinstance(dimension, numbers.Integral) and 0 <= int(dimension) < 1000
    if not (whole or dimension is None or (isinstance(dimension, str) and dimension == "all")):
        raise ValueError(f'dimension is {dimension!r}: pass a homology dimension, "all" or None')


def select(intervals: Intervals, dimension: Dimension, name: str) -> Floats:
    points, dimensions, computed = intervals
    if dimensions is None or dimension == "all":
        return np.ascontiguousarray(points)
    present = [int(d) for d in np.unique(dimensions if computed is None else computed)]
    listed = ", ".join(map(str, present))
    if dimension is None:
        if len(present) > 1:
            raise DiagramError(
                f'{name} has dimensions {listed}: choose one dimension, or pool them with "all"'
            )
        return np.ascontiguousarray(points)
    if computed is not None and dimension not in present:
        raise DiagramError(f"{name} has no dimension {dimension}: choose one of {listed}")
    return np.ascontiguousarray(points[dimensions == dimension])
