"""Which column is which in a table without names, by what its values allow."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._errors import DiagramError, warn
from .._types import Floats
from .names import Columns
from .request import DIMENSION_LIMIT, Request

DIMENSION_FIRST = Columns(1, 2, 0)
DIMENSION_LAST = Columns(0, 1, 2)
# Dimension, birth, death, and two cells' coordinates in three or four dimensions.
CRIPSER_WIDTHS = (9, 11)
# Homology is hardly ever computed higher.
HIGHEST_LIKELY = 20

_NAME_THEM = "name the columns, such as birth,death,dimension"


class Origin(Enum):
    """What a table's container says about three unnamed columns."""

    TEXT = auto()  # nothing: a tie between two readings is refused
    ARRAY = auto()  # a tie goes to giotto-tda's reading, with a warning
    BATCH = auto()  # a tie goes to giotto-tda's reading
    GIOTTO = auto()  # the dimension is last, whatever the values
    GUDHI = auto()  # the interval is last, whatever the values


def are_dimensions(values: Floats) -> NDArray[np.bool_]:
    return np.asarray((values >= 0) & (values < DIMENSION_LIMIT) & (values == np.floor(values)))


def unnamed_columns(table: Floats, origin: Origin, request: Request, where: str) -> Columns:
    width = table.shape[1]
    if width == 2 or not len(table):
        return Columns(0, 1)
    if origin is Origin.GIOTTO:
        return DIMENSION_LAST
    if origin is Origin.GUDHI and width in (3, 4):
        return Columns(width - 2, width - 1, width - 3)
    if width == 3 and (columns := _three_columns(table, origin, request, where)):
        return columns
    first = table[:, 0]
    if width == 4 and 2 <= first[0] < np.inf and first[0] % 1 == 0 and (first == first[0]).all():
        return Columns(2, 3, 1)  # GUDHI's field, dimension, birth, death
    if width in CRIPSER_WIDTHS and np.isin(first, range(5)).all() and _are_whole(table[:, 3:]):
        return DIMENSION_FIRST
    hint = ", or transpose it" if len(table) == 2 and origin is Origin.ARRAY else ""
    raise DiagramError(
        f"{where}: {width} unnamed column(s) that are not a diagram's: {_NAME_THEM}{hint}"
    )


def _are_whole(values: Floats) -> bool:
    return bool((values == np.floor(values)).all())


def _three_columns(table: Floats, origin: Origin, request: Request, where: str) -> Columns | None:
    first, last = (bool(are_dimensions(table[:, i]).all()) for i in (0, 2))
    columns = DIMENSION_LAST if last else DIMENSION_FIRST
    if last and len(table) > 4 and _counts(table[:, 0]):
        if table[:, 2].max() <= HIGHEST_LIKELY:
            return _break_tie("index", origin, where)
        columns = DIMENSION_FIRST
    elif first and last:
        columns = _likelier(table, request) or _break_tie("dimension", origin, where)
    if columns is DIMENSION_FIRST and _are_whole(table[:, 0]):
        _check_not_an_index(table, request, where)
    if not (first or last):
        return None
    if request.selects and (highest := table[:, columns.dimension].max()) > HIGHEST_LIKELY:
        warn(
            f"{where}: the {'first' if columns is DIMENSION_FIRST else 'last'} column is read as "
            f"the dimension, though it goes up to {highest:g}: if it is none, {_NAME_THEM}"
        )
    return columns


class _Flaws(NamedTuple):
    """What speaks against one reading of a table."""

    high_dimension: bool
    dies_before_birth: bool
    # giotto-tda pads each dimension with copies of one point on the diagonal.
    stray_diagonal_point: bool


def _flaws(table: Floats, columns: Columns, request: Request) -> _Flaws:
    birth, death, dimension = (table[:, i] for i in columns.used)
    backwards = (death > birth if request.superlevel else death < birth) & np.isfinite(death)
    if request.infinity is not None:
        backwards &= death != request.infinity
    diagonal = np.unique(np.column_stack([dimension, birth])[birth == death], axis=0)
    padding = len(set(diagonal[:, 0])) if columns is DIMENSION_LAST else 0
    return _Flaws(dimension.max() > HIGHEST_LIKELY, bool(backwards.any()), len(diagonal) > padding)


def _likelier(table: Floats, request: Request) -> Columns | None:
    first, last = (_flaws(table, c, request) for c in (DIMENSION_FIRST, DIMENSION_LAST))
    if first.high_dimension != last.high_dimension:
        return DIMENSION_LAST if first.high_dimension else DIMENSION_FIRST
    if first.dies_before_birth and not last.dies_before_birth:
        return DIMENSION_LAST
    return DIMENSION_FIRST if any(last) and not any(first) else None


def _break_tie(first_column: str, origin: Origin, where: str) -> Columns:
    problem = (
        f"{where}: three unnamed columns could be {first_column}, birth, death or birth, death, "
        "dimension"
    )
    if origin is Origin.TEXT:
        raise DiagramError(f"{problem}: {_NAME_THEM}, or give a file of GUDHI's the suffix .pers")
    if origin is Origin.ARRAY:
        warn(
            f"{problem}, and are read as the latter, like giotto-tda's: {_NAME_THEM}, or pass "
            "giotto-tda's whole batch to as_diagrams"
        )
    return DIMENSION_LAST


def _counts(values: Floats) -> bool:
    return bool(np.isfinite(values).all() and (np.diff(values) == 1).all())


def _check_not_an_index(table: Floats, request: Request, where: str) -> None:
    """A first column in which no value repeats would give each dimension a single point."""
    first, rows = table[:, 0], len(table)
    problem = f"{where}: three unnamed columns, and the first may be an index or the dimension"
    if rows > 4:
        pooled = request.dimension == "all"
        if _counts(first) or (not pooled and len(np.unique(first)) == rows):
            raise DiagramError(f"{problem}: {_NAME_THEM}")
        return
    if rows == 1 or not request.selects or not (first[1:] > first[:-1]).all():
        return
    # A lone component is born first and never dies, as in the diagram of a circle or a sphere.
    births = -table[:, 1] if request.superlevel else table[:, 1]
    endless = np.isinf(table[0, 2]) or table[0, 2] == request.infinity
    connected = first[0] == 0 and endless and (births[0] < births[1:]).all()
    if rows > 2 and _counts(first) and not connected:
        raise DiagramError(f"{problem}: {_NAME_THEM}")
    if rows > 2 or not connected:
        warn(f"{problem}, and is read as the dimension: {_NAME_THEM}")
