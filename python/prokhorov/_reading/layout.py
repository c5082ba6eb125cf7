"""Works out, from its first lines, where a table starts and what its columns are."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from .._checks import DiagramError
from .._columns import Columns, named_columns
from . import cells
from .cells import BLANKS

_DELIMITERS = (";", "\t", ",", "|", BLANKS)
# R's and the spreadsheets' names for columns that have none.
_PLACEHOLDER = re.compile(r"(v|x|col|column ?)[0-9]+", re.I)
_LONGEST_TITLE = 100


class Line(NamedTuple):
    number: int
    offset: int
    text: str


class Layout(NamedTuple):
    first_row: Line
    delimiter: str
    width: int
    # None if the values must tell.
    columns: Columns | None = None
    # The first column was taken for row names, which it can only be if they all differ.
    row_names: bool = False


class _Header(NamedTuple):
    delimiter: str
    width: int
    columns: Columns | None
    indexed: bool = False


def lines(content: str, start: Line = Line(1, 0, "")) -> Iterator[Line]:  # noqa: B008
    number, offset, _ = start
    while offset < len(content):
        end = content.find("\n", offset)
        end = len(content) if end < 0 else end
        yield Line(number, offset, content[offset:end])
        number, offset = number + 1, end + 1


def find(content: str, name: str) -> Layout | None:
    """None for a file with no rows."""
    header: _Header | None = None
    comment: Line | None = None
    # The lines since the header, or since the start, that hold no data: a title, or broken rows.
    others: list[Line] = []
    for line in lines(content):
        if cells.is_empty(line.text):
            continue
        if cells.is_comment(line.text) and not (header and _is_hash_row(line.text, header)):
            comment = line if "birth" in line.text.lower() else comment
        elif found := _header(line, name, first=not (header or others)):
            header, others = found, []
        else:
            others.append(line)
            if _holds_data(line.text, header) or len(others) > _LONGEST_TITLE:
                break
    if not others:
        return None
    header = header or (comment and _commented_header(comment, others[0], name))
    return _under(header, others[0]) if header else _bare(content, others[0], name)


def _header(line: Line, name: str, first: bool) -> _Header | None:
    for delimiter in _DELIMITERS:
        names = cells.split(line.text, delimiter) or []
        if len(names) < 2:
            continue
        indexed = not names[0]
        rest = names[indexed:]
        numbered = first and indexed and rest in (["0", "1"], ["0", "1", "2"])
        if numbered or (len(rest) > 1 and all(map(_PLACEHOLDER.fullmatch, rest))):
            return _Header(delimiter, len(names), None, indexed)
        # A row whose labels happen to read "birth" and "death" has its two numbers too.
        if sum(map(cells.is_number, names)) < 2 and (
            columns := named_columns(names, f"{name}, line {line.number}")
        ):
            return _Header(delimiter, len(names), columns)
    return None


def _commented_header(comment: Line, row: Line, name: str) -> _Header | None:
    """numpy.savetxt writes its header as a comment, and "#" can also name an index column."""
    delimiter = _delimiter(row.text)
    width = len(cells.split(row.text, delimiter) or [])
    for text in (comment.text.lstrip("# \t"), comment.text):
        for separator in _DELIMITERS:
            names = cells.split(text, separator) or []
            where = f"{name}, line {comment.number}"
            if len(names) == width and (columns := named_columns(names, where)):
                return _Header(delimiter, width, columns)
    return None


def _is_hash_row(text: str, header: _Header) -> bool:
    return is_labelled_row(text, header.delimiter, header.width, header.columns)


def is_labelled_row(text: str, delimiter: str, width: int, columns: Columns | None) -> bool:
    """Whether a line that starts with # is a row all the same, with a label such as #3."""
    if columns is None or 0 in columns:
        return False
    row = cells.split(text, delimiter) or []
    return len(row) == width and any(cells.is_number(row[i]) for i in columns[:2])


def _holds_data(text: str, header: _Header | None) -> bool:
    if header is None:
        row = cells.split(text, _delimiter(text)) or []
        return sum(map(cells.is_number, row)) >= 2 and all(map(_is_value, row))
    row = cells.split(text, header.delimiter) or []
    values = [cell for cell in row if cell and _is_value(cell)]
    return len(values) >= (2 if header.delimiter == BLANKS and len(row) > 1 else 1)


def _is_value(cell: str) -> bool:
    return cells.is_number(cell) or cells.is_missing(cell)


def _delimiter(text: str) -> str:
    """The first that splits a row into values. Commas come late, as they may be decimal marks."""
    for delimiter in (";", "\t", BLANKS, ",", "|"):
        row = cells.split(text, delimiter) or []
        trailing = delimiter == BLANKS and any(cell.strip(",") != cell for cell in row)
        if len(row) > 1 and all(map(_is_value, row)) and not trailing:
            return delimiter
    return next((d for d in _DELIMITERS if d in text.partition(" #")[0]), BLANKS)


def _under(header: _Header, row: Line) -> Layout:
    delimiter, width, columns, indexed = header
    first = cells.split(row.text, delimiter) or []
    # R's write.table gives its column of row names no header.
    starts_like_r = row.text.lstrip().startswith('"') or first[:1] == ["1"]
    if len(first) == width + 1 and first[-1] and starts_like_r and not indexed:
        if columns:
            dimension = None if columns.dimension is None else columns.dimension + 1
            columns = Columns(columns.birth + 1, columns.death + 1, dimension)
        return Layout(row, delimiter, width + 1, columns, row_names=True)
    return Layout(row, delimiter, width, columns, row_names=indexed)


def _bare(content: str, row: Line, name: str) -> Layout:
    text = row.text.partition(" #")[0]
    delimiter = _delimiter(text)
    first = cells.split(text, delimiter) or []
    if not any(map(_is_value, first)) or (len(first) > 4 and not all(map(_is_value, first))):
        raise DiagramError(
            f"{name}, line {row.number}: {reprlib.repr(row.text)} is neither a row of numbers nor "
            "a header: name two columns birth and death, or start a comment with #"
        )
    if len(first) < 2:
        raise DiagramError(f"{name}, line {row.number}: one value: write a birth and a death")
    # An empty last cell is a trailing delimiter if the next row has one too.
    following = [line.text for line in islice(lines(content, row), 1, 2)]
    if following and following[0].rstrip(" ").endswith(delimiter):
        while len(first) > 2 and not first[-1]:
            first.pop()
    return Layout(row, delimiter, len(first))
