"""What the name of a column says, and what a label such as H1 says."""

from __future__ import annotations

import math
import numbers
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._errors import DiagramError

# For each role, patterns from the surest to the least sure, on the letters of a name.
_SUFFIX = "s?(time|value|radius|scale|level|filtration)?s?"
_PERSISTENCE = "pers(istence)?s?|life(time|span)?s?"
_ROLES = {
    "birth": [f"birth{_SUFFIX}", f"b|born|start{_SUFFIX}"],
    "death": [f"death{_SUFFIX}", f"d|died|dies|end{_SUFFIX}"],
    "dimension": ["dim(ension)?s?", ".*dim(ension)?s?|.*degree|homolog.*|betti.*", "[dhkq]|order"],
    "persistence": [_PERSISTENCE, "(bar)?length|duration"],
}
# Columns that often hold small whole numbers, and are not dimensions.
_MEASURES = re.compile(
    rf"{_PERSISTENCE}|(bar)?length|duration|mid.*|mult.*|count|weight|size|area|volume|field|coeff.*"
    r"|.*(birth|death|creator|destroyer).*|[bd]?[xyzw]|sample.*|subject.*|image.*|run|trial|seed"
    r"|frame|time|step|epoch|fold|(is)?(essential|finite|infinite)"
)
_ROW_NUMBERS = re.compile(r"|unnamed|.*(id|idx|index)|[inx]|no|nr|num(ber)?|row|pair|bar|point")
# What pandas, polars, NumPy, R and spreadsheets call columns that have no name.
_PLACEHOLDER = re.compile(r"(v|x|f|col|column[ _]?)[0-9]+", re.I)
_LABEL = re.compile(r"\$?(?:p?h+|dim(?:ension)?)[ _=-]?\{?([0-9]+(?:\.0*)?)\}?\$?", re.I)
_CODE = re.compile(r"[a-z]+[0-9]+", re.I)
_FEATURE = re.compile(r"(connected[ _])?components?|(loop|hole|cycle|tunnel|void)s?|cavit.*", re.I)


class Columns(NamedTuple):
    birth: int
    death: int
    dimension: int | None = None
    # The `death` column holds the length of the interval instead.
    is_persistence: bool = False

    @property
    def used(self) -> list[int]:
        return [i for i in self[:3] if i is not None]


def _letters(name: object) -> str:
    return re.sub(r"\(.*\)|\[.*\]|[^a-z]", "", str(name).casefold())


def _roles(names: Iterable[object]) -> dict[str, list[int]]:
    letters = [_letters(name) for name in names]
    found: dict[str, list[int]] = {}
    for role, patterns in _ROLES.items():
        taken = {i for columns in found.values() for i in columns}
        for pattern in patterns:
            hits = [i for i, n in enumerate(letters) if i not in taken and re.fullmatch(pattern, n)]
            if hits:
                found[role] = hits
                break
    return found


def named_columns(names: Iterable[object], where: str) -> Columns | None:
    """Find the columns by name, in any case and order. None if they do not make an interval."""
    found = _roles(names)
    end = "death" if "death" in found else "persistence"
    if "birth" not in found or end not in found:
        return None
    for role in ("birth", end, "dimension"):
        if len(hits := found.get(role, [])) > 1:
            raise DiagramError(
                f"{where}: columns {hits[0] + 1} and {hits[1] + 1} could both be the {role}: "
                "rename or remove one"
            )
    dimension = found["dimension"][0] if "dimension" in found else None
    return Columns(found["birth"][0], found[end][0], dimension, end == "persistence")


def names_a_dimension(name: object) -> bool:
    return "dimension" in _roles([name])


def names_a_measure(name: object) -> bool:
    return _MEASURES.fullmatch(_letters(name)) is not None


def names_row_numbers(name: object) -> bool:
    return _ROW_NUMBERS.fullmatch(_letters(name)) is not None


def are_placeholders(names: Sequence[object]) -> bool:
    return all(_PLACEHOLDER.fullmatch(str(name)) for name in names)


def are_labels(cells: Sequence[object]) -> bool:
    """Whether cells spell out dimensions, as H1 or dim 1 do, but for a few such as "Total"."""
    others = [str(cell) for cell in cells if not _match_label(str(cell))]
    # Beside A2, H1 is a place on a grid.
    return 2 * len(others) <= len(cells) and not any(map(_CODE.fullmatch, others))


def is_feature(cell: object) -> bool:
    """Whether a cell is a word that people use for a dimension, such as loop."""
    return isinstance(cell, str) and _FEATURE.fullmatch(cell.strip()) is not None


def _match_label(cell: str) -> re.Match[str] | None:
    return _LABEL.fullmatch(unicodedata.normalize("NFKC", cell).strip())


def dimension_value(cell: object) -> float:
    """The number in a cell of a dimension column, or NaN."""
    if isinstance(cell, bytes):
        cell = cell.decode("utf-8", "replace")
    if isinstance(cell, str):
        label = _match_label(cell)
        cell = label[1] if label else cell.replace(",", ".").replace("_", "?")
    try:
        return float(cell) if isinstance(cell, str | numbers.Number) else math.nan  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return math.nan


class DimensionValues(dict[object, float]):
    """`dimension_value` for a long column of few different cells."""

    def __missing__(self, cell: object) -> float:
        return self.setdefault(cell, dimension_value(cell))
