"""Intervals such as [0.1,0.5) under a heading for each dimension: Ripser, flagser and javaPlex."""

from __future__ import annotations

import re
import reprlib
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._errors import DiagramError
from ..._types import Floats
from ..intervals import Intervals, by_dimension
from . import cells
from .lines import lines

_RIPSER = re.compile(r"persisten(?:ce|t (?:co)?homology) intervals in dim ([0-9]{1,3}):")
_FLAGSER = re.compile(r"# persistence intervals in dimension ([0-9]{1,3})\b:?")
_JAVAPLEX = re.compile(r"Dimension: ([0-9]{1,3})\b")
# Builds that print representatives put them after a colon.
_INTERVAL = re.compile(r"(\+?)(?:\[|\((?=-inf))([^,]*),([^,)]*)\)(?::.*)?")
_STARTS_AN_INTERVAL = re.compile(r"\s*(?:\[|\(-inf)")
_ERASE_LINE = "\x1b[K"
_LONGEST_PREAMBLE = 2**16


class _Section(NamedTuple):
    own: Floats
    # Ripser's cycle builds mark an essential class of the next heading's dimension with +.
    early: Floats


def parse(content: str, name: str) -> Intervals | None:
    """None if the text is in none of these formats."""
    if (found := _RIPSER.search(content)) and not cells.is_comment(
        content[content.rfind("\n", 0, found.start()) + 1 : found.end()]
    ):
        return _parse(content.replace(_ERASE_LINE, ""), _RIPSER, name)
    for heading in (_FLAGSER, _JAVAPLEX):
        if _heads_intervals(content, heading):
            # javaPlex leaves out an empty dimension, and flagser those above the complex's.
            return _parse(content, heading, name)._replace(complete=False)
    return None


def _heads_intervals(content: str, heading: re.Pattern[str]) -> bool:
    """Such a heading could also be the comment or the title of a table."""
    found = heading.search(content, 0, _LONGEST_PREAMBLE)
    if found is None:
        return False
    for _, _, text in lines(content, offset=found.start()):
        if not (cells.is_empty(text) or cells.is_comment(text) or heading.fullmatch(text.strip())):
            return _STARTS_AN_INTERVAL.match(text) is not None
    return True


def _parse(content: str, heading: re.Pattern[str], name: str) -> Intervals:
    preamble, *sections = heading.split(content)
    before = _section(preamble, 1, name)
    if len(before.own):
        raise DiagramError(
            f"{name}, line 1: intervals come before the first dimension: restore its heading"
        )
    line, previous = 1, preamble
    listed: list[int] = []
    parts: list[Floats] = []
    for dimension, body in zip(map(int, sections[::2]), sections[1::2], strict=True):
        line += previous.count("\n")
        section = _section(body, line, name)
        if dimension in listed and not (listed == [0, 0] and _is_one_run(before, section)):
            raise DiagramError(
                f"{name}, line {line}: dimension {dimension} again: keep one run in a file"
            )
        listed += [dimension, dimension]
        parts += [before.early, section.own]
        before, previous = section, body
    if len(before.early):
        raise DiagramError(
            f"{name}, after line {line}: an interval marked + has no heading after it: restore "
            "the end of the file"
        )
    return by_dimension(parts, listed, complete=True)


def _is_one_run(first: _Section, second: _Section) -> bool:
    """Cycle builds head dimension 0 twice. Two runs would each have a class that never dies."""
    return not (np.isinf(first.own).any() and np.isinf(second.own).any())


def _section(body: str, first_line: int, name: str) -> _Section:
    if (table := _core.read_intervals(body)) is not None:
        return _Section(table, np.empty((0, 2)))
    reader = cells.Numbers(name)
    rows: dict[str, list[tuple[float, float]]] = {"": [], "+": []}
    for number, line in enumerate(body.split("\n"), first_line):
        text = line.strip()
        if match := _INTERVAL.fullmatch(text):
            birth, death = match[2].strip(), match[3].strip() or "inf"
            point = reader.read(birth, number, "birth"), reader.read(death, number, "death")
            rows[match[1]].append(point)
        elif _is_broken_interval(text):
            raise DiagramError(
                f"{name}, line {number}: {reprlib.repr(text)} is not an interval like [0.1,0.5): "
                "complete or remove it"
            )
    return _Section(*(np.array(points).reshape(-1, 2) for points in rows.values()))


def _is_broken_interval(text: str) -> bool:
    """The programs' other lines are words; their intervals are numbers between brackets."""
    # A heading that is cut short would put the next intervals into the wrong dimension.
    headings = ("persisten", "# persistence intervals", "Dim")
    return text.startswith(("[", "+[", "(", *headings)) or bool(
        re.fullmatch(r"[-+0-9.,eE)\s]+|[-+0-9.,eE\s]*infinity\)", text)
    )
