"""What the Ripser program prints."""

from __future__ import annotations

import re
import reprlib

import numpy as np

from .._checks import DiagramError, Floats
from .._columns import Intervals
from . import cells

_PHRASE = "persistence intervals in dim "
_HEADING = re.compile(_PHRASE + r"([0-9]{1,3}):")
# Builds that print representatives put them after a colon.
_INTERVAL = re.compile(r"\[([^,]*),([^,)]*)\)(?::.*)?")
_ERASE_LINE = "\x1b[K"


def recognises(content: str) -> bool:
    heading = _HEADING.search(content)
    if heading is None:
        return False
    return not cells.is_comment(
        content[content.rfind("\n", 0, heading.start()) + 1 : heading.end()]
    )


def parse(content: str, name: str) -> Intervals:
    preamble, *sections = _HEADING.split(content.replace(_ERASE_LINE, ""))
    if len(_intervals(preamble, 1, name)):
        raise DiagramError(
            f"{name}, line 1: intervals come before the first dimension: restore its heading"
        )
    line = 1 + preamble.count("\n")
    computed: list[int] = []
    parts = []
    for dimension, body in zip(map(int, sections[::2]), sections[1::2], strict=True):
        if dimension in computed:
            raise DiagramError(
                f"{name}, line {line}: dimension {dimension} again: keep one run in a file"
            )
        computed.append(dimension)
        parts.append(_intervals(body, line, name))
        line += body.count("\n")
    dimensions = np.repeat(np.array(computed, dtype=float), [len(part) for part in parts])
    return Intervals(np.concatenate(parts), dimensions, computed)


def _intervals(body: str, first_line: int, name: str) -> Floats:
    block = body.strip()
    if block.startswith("[") and block.endswith(")"):
        bare = block.replace(", )", ",inf)").replace(")\n [", "\n")[1:-1]
        table = cells.read_clean(bare, ",", 2, [0, 1])
        if table is not None and len(table) == block.count("["):
            return table

    reader = cells.Numbers(name)
    rows = []
    for number, line in enumerate(body.split("\n"), first_line):
        text = line.strip()
        if match := _INTERVAL.fullmatch(text):
            birth, death = match[1].strip(), match[2].strip() or "inf"
            rows.append((reader.read(birth, number, "birth"), reader.read(death, number, "death")))
        elif _is_broken_interval(text):
            raise DiagramError(
                f"{name}, line {number}: {reprlib.repr(text)} is not an interval like [0.1,0.5): "
                "complete or remove it"
            )
    return np.array(rows).reshape(-1, 2)


def _is_broken_interval(text: str) -> bool:
    """Ripser's other lines are words; its intervals are numbers between brackets."""
    # A heading that is cut short would put the next intervals into the wrong dimension.
    return text.startswith(("[", "persistence")) or bool(re.fullmatch(r"[-+0-9.,eE)\s]+", text))
