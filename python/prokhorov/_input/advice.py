"""What is wrong with something that is no diagram, and which call or option mends it."""

from __future__ import annotations

import os
import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import length
from .._types import Floats
from . import shapes
from .columns import CRIPSER_WIDTHS
from .request import Request

_EXPECTED = "pass rows of (birth, death)"
BY_POSITION = "position is taken as dimension, unless dimensions= says otherwise"


def several_results(obj: Any) -> str | None:
    """For a list of results that each have dimensions of their own."""
    if not shapes.is_list_of_tables(obj) and not _holds_persistence(obj):
        return None
    batch = "convert them with as_diagrams(batch, dimension)"
    if _holds_persistence(obj) and len(obj) == 4:
        return (
            "has four parts, like GUDHI's extended_persistence(): ordinary, relative, extended+ "
            "and extended-. Pass one part, as in as_diagram(parts[0], 1); the second and fourth "
            f"need superlevel=True. If they are four samples, {batch}"
        )
    if _holds_persistence(obj) or shapes.is_list_of_tables(obj[0]):
        return f"holds {len(obj)} sample(s): {batch}"
    if shapes.has_triples(obj[0]) and len(obj) > 1:
        return f"holds {len(obj)} samples, as giotto-tda returns them: {batch}"
    return None


def _holds_persistence(obj: Any) -> bool:
    if not shapes.is_list(obj):
        return False
    return shapes.is_gudhi_persistence(next((part for part in obj if length(part) != 0), None))


def other_format(obj: Any) -> str | None:
    """For what `as_diagram` takes and the distances do not."""
    if shapes.is_ripser_result(obj):
        return "is ripser's whole result: pass one dimension, as in as_diagram(result, 1)"
    if shapes.is_oineus_result(obj) or isinstance(obj, Mapping):
        return "holds diagrams by dimension: pass one, as in as_diagram(diagrams, 1)"
    if shapes.is_gudhi_persistence(obj):
        return (
            "is a list of (dimension, (birth, death)), as from GUDHI's persistence(): pass one "
            "dimension, as in as_diagram(persistence, 1)"
        )
    if several := several_results(obj):
        return several
    if shapes.is_list_of_tables(obj):
        return (
            "is a list of diagrams, like ripser's dgms: pass one, as in as_diagram(dgms, 1), "
            f"where {BY_POSITION}"
        )
    return None


def wrong_shape(obj: Any, array: NDArray[Any] | None) -> str:
    if array is None:
        width = 3 if shapes.has_triples(obj) and len(obj) > 1 and length(obj[1]) != 2 else 2
        for number, row in enumerate(obj):
            if length(row) != width or any(length(cell) is not None for cell in row):
                return f"has {reprlib.repr(row)} in row {number}: {_EXPECTED}"
    if isinstance(obj, str | os.PathLike):
        return "is a file name or other text: load a file with read_diagram(path)"
    if array is None or array.ndim == 0:
        return f"is a {type(obj).__name__}, not an array or a list: {_EXPECTED}"
    if array.ndim == 2 and array.shape[1] == 3:
        return (
            "has three columns: if one is the homology dimension, pass one dimension, as in "
            "as_diagram(rows, 1)"
        )
    if array.shape == (2,):
        return "has shape (2,): write a single point as [[birth, death]]"
    fixes = []
    if array.ndim == 2 and array.shape[1] in CRIPSER_WIDTHS:
        fixes.append("if it is cripser's, pass one dimension, as in as_diagram(rows, 1)")
    if array.ndim == 2 and len(array) == 2 and array.size:
        fixes.append("transpose it")
    return f"has shape {array.shape}, not (n, 2): {'; else '.join(fixes) or _EXPECTED}"


def is_upside_down(points: Floats) -> bool:
    """Whether there are finite points off the diagonal, and all of them lie below it."""
    birth, death = points[np.isfinite(points).all(axis=1)].T
    return bool((death < birth).any() and not (death > birth).any())


def below_diagonal(points: Floats, request: Request) -> str:
    """The option that fits a diagram in which some deaths come before their births."""
    births, deaths = points[points[:, 1] < points[:, 0]].T
    upside_down = is_upside_down(points)
    superlevel = request.option("superlevel")
    door = "" if request.on_command_line else " to as_diagram or read_diagram"
    # A marker for infinity is one value, which comes before every birth.
    if (deaths == deaths[0]).all() and -np.inf < deaths[0] < points[:, 0].min():
        marker = 0.0 - deaths[0] if request.superlevel else deaths[0]
        if not upside_down or (marker == -1 and (request.superlevel or births.min() >= 0)):
            return f"if {marker:g} means infinity, pass {request.option('infinity', marker)}{door}"
    if request.superlevel:
        return f"if the filtration runs upwards, leave out {superlevel}"
    if upside_down:
        return (
            f"if the filtration runs downwards, pass {superlevel}{door}, and only then; if the "
            "columns are death, birth, name or swap them"
        )
    if (deaths == -np.inf).any():
        return f"for a filtration that runs downwards, pass {superlevel}{door} instead of negating"
    return f"remove them, or read them apart with {superlevel} if they are a superlevel part"
