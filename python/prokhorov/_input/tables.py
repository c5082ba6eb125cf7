"""Any table, in memory or in a file, as intervals."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Protocol

import numpy as np

from .._errors import DiagramError, warn
from .._types import Floats
from . import names
from .columns import CRIPSER_WIDTHS, DIMENSION_LAST, Origin, are_dimensions, unnamed_columns
from .intervals import NEARLY_LARGEST, Intervals
from .names import Columns
from .request import Request

# The rows that suffice to see that a column holds something other than dimensions.
_GLANCE = 100


class Table(Protocol):
    # How messages begin.
    where: str
    origin: Origin
    width: int
    # None, or names among which `named_columns` finds an interval.
    names: Sequence[object] | None

    def numbers(self, roles: Mapping[int, str]) -> Floats:
        """A new array of these columns, in this order.

        A cell that is no number is an error, but becomes `dimension_value` if its role is
        "dimension". Such columns come last.
        """

    def cells(self, column: int) -> Iterator[object]:
        """The column as it is written."""

    def locate(self, row: int) -> str:
        """How a message about one row begins."""


def read_table(table: Table, request: Request) -> Intervals:
    columns = names.named_columns(table.names or (), table.where)
    return _by_names(table, columns, request) if columns else _by_values(table, request)


def _by_values(table: Table, request: Request) -> Intervals:
    roles = {i: f"cell in column {i + 1}" for i in range(table.width)}
    values = table.numbers({0: "birth", 1: "death"} if table.width == 2 else roles)
    if table.width == 2:
        return Intervals(values)
    columns = unnamed_columns(values, table.origin, request, table.where)
    points = values[:, columns.birth : columns.death + 1].reshape(-1, 2)
    if columns.dimension is None:
        return Intervals(points)
    dimensions = _checked(values[:, columns.dimension], table, columns.dimension)
    if table.width in CRIPSER_WIDTHS:
        points = np.where(np.abs(points) >= NEARLY_LARGEST, np.copysign(np.inf, points), points)
    if columns is not DIMENSION_LAST:
        return Intervals(points, dimensions)
    real = points[:, 0] != points[:, 1]
    listed = np.flatnonzero(np.bincount(dimensions.astype(np.intp))).tolist()
    return Intervals(points[real], dimensions[real], listed)


def _by_names(table: Table, columns: Columns, request: Request) -> Intervals:
    roles = {
        columns.birth: "birth",
        columns.death: "persistence" if columns.is_persistence else "death",
    }
    suspects = _suspects(table, columns, request)
    others = list(suspects) if columns.dimension is None else [columns.dimension]
    values = table.numbers(roles | dict.fromkeys(others, "dimension"))
    points = values[:, :2]
    if columns.is_persistence:
        points[:, 1] = _deaths(points[:, 0], points[:, 1], table, request)
    if columns.dimension is not None:
        return Intervals(points, _checked(values[:, 2], table, columns.dimension))
    unused = dict(zip(others, values.T[2:], strict=True))
    return Intervals(points, _unnamed_dimensions(table, suspects, unused, request))


def _deaths(births: Floats, lengths: Floats, table: Table, request: Request) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        deaths = births - np.abs(lengths) if request.superlevel else births + lengths
    if (
        lost := np.flatnonzero(~np.isfinite(deaths) & ~(np.isinf(lengths) & np.isfinite(births)))
    ).size:
        raise DiagramError(
            f"{table.locate(lost[0])}: birth and persistence do not add up to a death: write a "
            "death column"
        )
    return deaths


def _checked(dimensions: Floats, table: Table, column: int) -> Floats:
    if (bad := np.flatnonzero(~are_dimensions(dimensions))).size:
        cell = next(islice(table.cells(column), bad[0], None))
        shown = reprlib.repr(cell) if np.isnan(dimensions[bad[0]]) else f"{dimensions[bad[0]]:g}"
        raise DiagramError(f"{table.locate(bad[0])}: the dimension is {shown}: write 0, 1, 2, ...")
    return dimensions


def _suspects(table: Table, columns: Columns, request: Request) -> dict[int, list[object]]:
    """The first cells of each unused column that begins like dimensions."""
    if columns.dimension is not None or request.dimension == "all":
        return {}
    assert table.names is not None
    suspects = {}
    for i, name in enumerate(table.names):
        if i in columns.used or names.names_a_measure(name):
            continue
        head = [cell for cell in islice(table.cells(i), _GLANCE) if not _is_blank(cell)]
        if head and (
            names.are_labels(head)
            or (request.selects and (all(map(names.is_feature, head)) or _are_small(head)))
        ):
            suspects[i] = head
    return suspects


def _is_blank(cell: object) -> bool:
    return str(cell).lower() in ("", "na", "<na>", "nan", "none")


def _are_small(cells: list[object]) -> bool:
    return all(not isinstance(c, bool) and names.dimension_value(c) in range(10) for c in cells)


def _unnamed_dimensions(
    table: Table, suspects: dict[int, list[object]], values: dict[int, Floats], request: Request
) -> Floats | None:
    """Labels such as H1 make a column the dimension. Bare numbers could be anything."""
    assert table.names is not None
    labelled = [i for i, head in suspects.items() if names.are_labels(head)]
    if len(labelled) == 1 and request.selects:
        return _checked(values[labelled[0]], table, labelled[0])
    for i, head in suspects.items():
        problem = f"{table.where}: the column {table.names[i]!r} looks like homology dimensions"
        if not request.selects:
            if len(np.unique(values[i])) > 1:
                warn(f'{problem}, and they are pooled: choose one dimension, or "all"')
        elif names.is_feature(head[0]) or _could_select(values[i], table.names[i], request):
            raise DiagramError(
                f"{problem}: name it dimension and write 0, 1, 2, ... in it, or ask for no "
                "dimension to get every row"
            )
    return None


def _could_select(values: Floats, name: object, request: Request) -> bool:
    distinct = np.unique(values[~np.isnan(values)])
    if (distinct == request.dimension).all() or not np.isin(distinct, range(10)).all():
        return False
    is_index = len(distinct) == len(values) and (len(values) > 4 or names.names_row_numbers(name))
    return not is_index and (distinct[0] <= 2 or request.dimension in distinct)
