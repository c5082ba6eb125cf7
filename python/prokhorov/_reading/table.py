"""Tables of text: GUDHI's .pers, plain columns, CSV and TSV."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from .._checks import DiagramError, Floats
from .._columns import Columns, Intervals, are_dimensions, unnamed_columns
from . import cells
from .cells import BLANKS
from .layout import Layout, find, is_labelled_row, lines

_BARE_INTEGER = re.compile(r"(?<![^\s,;])-?[0-9]+(?![^\s,;])")
_BARE_INTEGER_AMID_DECIMAL_COMMAS = re.compile(r"(?<![^\s;])-?[0-9]+(?![^\s;])")


def parse(content: str, name: str) -> Intervals:
    layout = find(content, name)
    if layout is None:
        return Intervals(np.empty((0, 2)))
    where = f"{name}, line {layout.first_row.number}"
    if layout.columns:
        wanted = [i for i in layout.columns if i is not None]
        table = _numbers(content, layout, wanted, ["birth", "death", "dimension"], name)
        columns = Columns(0, 1, 2 if len(wanted) == 3 else None)
    else:
        _check_not_a_header(content, layout, where)
        wanted = list(range(layout.row_names, layout.width))
        roles = (
            ["birth", "death"] if len(wanted) == 2 else [f"cell in column {i + 1}" for i in wanted]
        )
        table = _numbers(content, layout, wanted, roles, name)
        columns = unnamed_columns(table, where, gudhi=name.lower().endswith(".pers"))
    if layout.row_names:
        _check_row_names(content, layout, len(table), name)

    points = table[:, [columns.birth, columns.death]]
    if columns.dimension is None:
        return Intervals(points)
    dimensions = table[:, columns.dimension]
    if (bad := np.flatnonzero(~are_dimensions(dimensions))).size:
        number = next(n for i, (n, _) in enumerate(_rows(content, layout, name)) if i == bad[0])
        raise DiagramError(
            f"{name}, line {number}: the dimension is {dimensions[bad[0]]:g}: write 0, 1, 2, ..."
        )
    return Intervals(points, dimensions)


def _numbers(
    content: str, layout: Layout, wanted: Sequence[int], roles: Sequence[str], name: str
) -> Floats:
    body = content[layout.first_row.offset :]
    if "#" in body:
        body = "\n".join(
            text for text in body.split("\n") if "#" not in text or not _is_comment(text, layout)
        )
    table = cells.read_clean(body, layout.delimiter, layout.width, wanted)
    if table is not None:
        return table
    reader = cells.Numbers(name, comma_is_decimal=layout.delimiter == ";")
    values = array("d")
    for number, row in _rows(content, layout, name):
        for i, role in zip(wanted, roles, strict=False):
            values.append(
                reader.read(row[i].lstrip("Hh") if role == "dimension" else row[i], number, role)
            )
    reader.finish()
    return np.array(values).reshape(-1, len(wanted))


def _is_comment(text: str, layout: Layout) -> bool:
    return cells.is_comment(text) and not is_labelled_row(
        text, layout.delimiter, layout.width, layout.columns
    )


def _rows(content: str, layout: Layout, name: str) -> Iterator[tuple[int, list[str]]]:
    for number, _, text in lines(content, layout.first_row):
        if cells.is_empty(text) or _is_comment(text, layout):
            continue
        if " #" in text and not layout.columns:
            text = text.partition(" #")[0]
        row = cells.split(text, layout.delimiter)
        if row is None:
            raise DiagramError(
                f"{name}, line {number}: a quote is left open: close it on this line"
            )
        if len(row) < layout.width or any(row[layout.width :]):
            raise DiagramError(
                f"{name}, line {number}: {len(row)} cell(s) where the table has {layout.width}: "
                + (
                    "complete or remove the row"
                    if len(row) < layout.width
                    else "check the delimiters"
                )
            )
        yield number, row


def _check_not_a_header(content: str, layout: Layout, where: str) -> None:
    """pandas heads unnamed columns 0,1, and never writes a float without a decimal mark."""
    row, delimiter = layout.first_row, layout.delimiter
    if delimiter == BLANKS or row.text != delimiter.join(map(str, range(layout.width))):
        return
    rest = content[row.offset + len(row.text) :]
    integer = _BARE_INTEGER if delimiter == "," else _BARE_INTEGER_AMID_DECIMAL_COMMAS
    if row.number == 1 and rest.strip() and not integer.search(rest):
        raise DiagramError(
            f"{where}: {row.text!r} could be a point, or pandas' header for unnamed columns: "
            "add or replace the header, with the names birth and death"
        )


def _check_row_names(content: str, layout: Layout, count: int, name: str) -> None:
    # The text before the first delimiter settles nearly every file, at a fraction of the cost.
    rows = content[layout.first_row.offset :].strip().split("\n")
    if len(rows) == count == len({row.partition(layout.delimiter)[0] for row in rows}):
        return
    seen = set()
    for number, row in _rows(content, layout, name):
        if row[0] in seen:
            raise DiagramError(
                f"{name}, line {number}: the first column has no name, and repeats {row[0]!r}, so "
                "it is no index: name every column in the header"
            )
        seen.add(row[0])
