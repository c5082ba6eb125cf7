"""Conversion of everything that is not already a float64 array or a float, and its errors.

The native module calls these functions only off its fast path. It checks the values itself.
"""

from __future__ import annotations

import math
import os
import reprlib
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

Floats = NDArray[np.float64]
Function = Callable[[float], float]

_EXPECTED = "pass rows of (birth, death)"


class DiagramError(TypeError, ValueError):
    """An object or a file is not a persistence diagram.

    It is both a TypeError and a ValueError, so handlers written for GUDHI catch it.
    """

    __module__ = "prokhorov"


def diagram_array(diagram: Any, name: str) -> Floats:
    """Return the diagram as a float64 array of shape (n, 2), which may share its memory."""
    if isinstance(diagram, Sequence):
        _core.check_size(len(diagram), name)
    try:
        array = np.asarray(diagram)
    except ValueError:
        array = None
    if array is not None and array.shape == (0,):
        return np.empty((0, 2))
    if array is None or array.ndim != 2 or array.shape[1] != 2:
        raise DiagramError(f"{name} {_shape_problem(diagram, array)}")
    _core.check_size(len(array), name)
    if type(diagram).__name__ == "MaskedArray" and diagram.mask.any():
        row = np.argwhere(diagram.mask)[0, 0]
        raise DiagramError(f"{name} has a masked value in row {row}: fill it or remove the row")
    return real_array(array, name)


def real_array(array: NDArray[Any], name: str) -> Floats:
    """Convert a table to float64, or name its first cell that is not a real number."""
    if array.dtype.kind in "biuf":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind == "c":
        rows = np.argwhere(array.imag != 0)
        where = f" (see row {rows[0, 0]})" if len(rows) else ""
        raise DiagramError(f"{name} is complex{where}: pass real numbers, such as its `.real`")
    if array.dtype.kind not in "OUST":
        raise DiagramError(f"{name} has dtype {array.dtype}: convert it to real numbers")
    result = np.empty(array.shape)
    for index, cell in np.ndenumerate(array.astype(object, copy=False)):
        try:
            result[index] = _to_float(cell)
        except (TypeError, ValueError, OverflowError):
            problem = _foreign_format(array) or (
                f"has {reprlib.repr(cell)} in row {index[0]}: use real numbers that fit a float"
            )
            raise DiagramError(f"{name} {problem}") from None
    return result


def _to_float(value: Any) -> float:
    if isinstance(value, np.complexfloating) or getattr(value, "ndim", 0) != 0:
        raise TypeError
    return float(value)


def _length(item: Any) -> int | None:
    try:
        return None if isinstance(item, str | bytes) else len(item)
    except TypeError:
        return None


def is_gudhi_interval(row: Any) -> bool:
    """Whether a row looks like (dimension, (birth, death))."""
    return (
        isinstance(row, tuple | list | np.ndarray)
        and _length(row) == 2
        and _length(row[0]) is None
        and _length(row[1]) == 2
    )


def is_table(item: Any) -> bool:
    """Whether an item looks like a whole diagram rather than one row."""
    if isinstance(item, tuple | list):
        return all(_length(row) is not None for row in item[:1])
    return getattr(item, "ndim", 0) == 2


def _foreign_format(diagram: Any) -> str | None:
    """Recognise other libraries' results, and say how to get one diagram out of them."""
    if isinstance(diagram, Mapping) and "dgms" in diagram:
        return "is ripser's whole result: pass one dimension, as in as_diagram(result, 1)"
    if hasattr(diagram, "columns") or getattr(getattr(diagram, "dtype", None), "names", None):
        return "has named columns: pick birth and death with as_diagram(frame, dimension)"
    if not isinstance(diagram, tuple | list | np.ndarray) or not _length(diagram):
        return None
    if is_gudhi_interval(diagram[0]):
        return (
            "is a list of (dimension, (birth, death)), as from GUDHI's persistence(): pass one "
            "dimension, as in as_diagram(persistence, 1)"
        )
    if is_table(diagram[0]) and any(_length(item) for item in diagram):
        return "is a list of diagrams, like ripser's dgms: pass one, as in as_diagram(dgms, 1)"
    return None


def _shape_problem(diagram: Any, array: NDArray[Any] | None) -> str:
    if foreign := _foreign_format(diagram):
        return foreign
    if array is None:
        for number, row in enumerate(diagram):
            if _length(row) != 2 or any(_length(cell) is not None for cell in row):
                return f"has {reprlib.repr(row)} in row {number}: {_EXPECTED}"
    if isinstance(diagram, str | os.PathLike):
        return "is a file name or other text: load a file with read_diagram(path)"
    if array is None or array.ndim == 0:
        return f"is a {type(diagram).__name__}, not an array or a list: {_EXPECTED}"
    if array.ndim == 2 and array.shape[1] == 3:
        return (
            "has three columns: if one is the homology dimension, pass one dimension, as in "
            "as_diagram(rows, 1) for rows of (birth, death, dimension)"
        )
    if array.shape == (2,):
        return "has shape (2,): write a single point as [[birth, death]]"
    if array.ndim == 2 and len(array) == 2 and array.size:
        return f"has shape {array.shape}, not (n, 2): transpose it"
    return f"has shape {array.shape}, not (n, 2): {_EXPECTED}"


def warn_below_diagonal(array: Floats, name: str) -> None:
    rows = np.flatnonzero(array[:, 1] < array[:, 0])
    # Point at the user's line, however many of our own frames lie between.
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("prokhorov."):
        level, frame = level + 1, frame.f_back
    warnings.warn(
        f"{name} has {len(rows)} point(s) below the diagonal (death < birth), first in row "
        f"{rows[0]}, and they are ignored: negate a superlevel-set diagram, or swap its columns",
        stacklevel=level,
    )


def real_number(value: Any, name: str) -> float:
    if not isinstance(value, str | bytes):
        try:
            return _to_float(value)
        except OverflowError:
            raise ValueError(f"{name} is too large for a float: pass a smaller number") from None
        except (TypeError, ValueError):
            pass
    raise TypeError(f"{name} is {reprlib.repr(value)}: pass one real number")


def coefficients(coef: Any) -> list[float]:
    if callable(coef):
        raise TypeError("coef is a function: pass it by name, as f=")
    count = _length(coef)
    if count is None or isinstance(coef, Mapping | set | frozenset):
        raise TypeError(
            f"coef is {reprlib.repr(coef)}: pass a list of coefficients, constant term first, "
            "such as [0, 50] for f(t) = 50t"
        )
    _core.check_coefficient_count(count)
    return [real_number(value, f"coef[{i}]") for i, value in enumerate(coef)]


def function(coef: Any, f: Any) -> None:
    if coef is not None:
        raise ValueError("both coef and f are given: pass only one of them")
    if not callable(f):
        raise TypeError(f"f is {reprlib.repr(f)}: pass a function of t, or coefficients as coef=")


def evaluate(f: Function, t: float) -> float:
    """Return f(t). NumPy's overflows become an OverflowError, like those of Python's floats."""
    overflows: list[object] = []
    with np.errstate(all="ignore", over="call", call=lambda *event: overflows.append(event)):
        value = f(t)
    if isinstance(value, int):
        return float(min(max(value, -(10**308)), 10**308))
    value = real_number(value, f"f({t:.12g})")
    if overflows and not math.isfinite(value):
        raise OverflowError(f"f({t:.12g}) overflows")
    return value
