"""The lines of a text, which keep their numbers when comments go and quoted cells are joined."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from . import cells

_ANY_COMMENT = re.compile("#.*")
_QUOTED_CELL = re.compile(r'(?<![^\s,;|])"[^"]*(?:""[^"]*)*"(?![^\s,;|])')


class Line(NamedTuple):
    number: int
    offset: int
    text: str


def lines(content: str, number: int = 1, offset: int = 0) -> Iterator[Line]:
    while offset < len(content):
        end = content.find("\n", offset)
        end = len(content) if end < 0 else end
        yield Line(number, offset, content[offset:end])
        number, offset = number + 1, end + 1


def without_comments(text: str, always: bool = False) -> str:
    """Cut each line at its #. Unless `always`, one that is part of a cell such as #N/A stays."""
    if "#" not in text:
        return text
    return _ANY_COMMENT.sub(lambda match: _kept(match, always), text)


def _kept(match: re.Match[str], always: bool) -> str:
    # Cutting 1.#INF would leave a number that is not meant.
    is_cell = cells.is_old_infinity(match[0]) or not (always or cells.is_comment(match[0]))
    return match[0] if is_cell else ""


def join_quoted_lines(content: str) -> str:
    """Put each record on its first line, and leave the lines that it spanned empty."""
    if '"' not in content or "\n" not in "".join(content.split('"')[1::2]):
        return content
    rows = content.split("\n")
    unpaired = iter([i for i, row in enumerate(rows) if row.count('"') % 2])
    for first in unpaired:
        if not without_comments(rows[first]).count('"') % 2:
            continue
        last = next(unpaired, first)
        record = "\n".join(rows[first : last + 1])
        # Two stray quotes must not swallow the rows between them.
        if last == first or "\n" in _QUOTED_CELL.sub("", record):
            break
        rows[first : last + 1] = [record.replace("\n", " ")] + [""] * (last - first)
    return "\n".join(rows)
