"""Other libraries' objects as diagrams."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._checks import DiagramError, Floats, diagram_array, is_gudhi_interval, is_table, real_array
from ._columns import (
    Columns,
    Dimension,
    Intervals,
    check_dimension,
    from_columns,
    named_columns,
    select,
)


def as_diagram(obj: Any, dimension: Dimension = None) -> Floats:
    """Turn another library's result into an array of (birth, death) rows.

    Parameters
    ----------
    obj
        GUDHI's ``persistence()`` list; ripser's result or its ``dgms``; giotto-tda's rows of
        (birth, death, dimension), whose padding is dropped; a pandas frame or structured array
        with named columns; or a plain diagram.
    dimension : int or "all", optional
        The homology dimension to keep. It is required if `obj` has several, and ``"all"`` pools
        them. An object that records no dimensions is returned whole.

    Returns
    -------
    ndarray of shape (n, 2)
        A new float64 array.

    Examples
    --------
    >>> persistence = [(1, (0.5, 0.75)), (0, (0.0, float("inf")))]
    >>> as_diagram(persistence, dimension=1)
    array([[0.5 , 0.75]])
    >>> as_diagram(persistence, dimension="all").shape
    (2, 2)
    """
    check_dimension(dimension)
    return select(_intervals(obj), dimension, "obj")


def _intervals(obj: Any) -> Intervals:
    if isinstance(obj, Mapping) and "dgms" in obj:
        return _by_dimension(obj["dgms"])
    if hasattr(obj, "columns") and list(obj.columns) not in ([0, 1], [0, 1, 2]):
        return from_names(obj, list(obj.columns), "obj")
    if isinstance(obj, np.ndarray) and obj.dtype.names:
        return from_names(obj, list(obj.dtype.names), "obj")
    if isinstance(obj, list | tuple | np.ndarray) and np.iterable(obj) and len(obj):
        if is_gudhi_interval(obj[0]):
            return _from_gudhi(obj)
        if is_table(obj[0]):
            return _from_tables(obj)
    if _is_triples(obj):
        return _from_giotto(obj)
    return _plain(obj, "obj")


def _plain(diagram: Any, name: str) -> Intervals:
    return from_columns(diagram_array(diagram, name), Columns(0, 1), name)


def from_names(frame: Any, names: list[Any], name: str) -> Intervals:
    columns = named_columns(names, name)
    if columns is None:
        raise DiagramError(
            f"{name} has the columns {reprlib.repr(names)}: name two birth and death"
        )
    table = np.zeros((len(frame), len(names)))
    for i in columns:
        if i is not None:
            values = np.asarray(frame[names[i]])
            if values.shape != (len(frame),):
                raise DiagramError(f"{name}[{names[i]!r}] is no column: use one number in each row")
            if i == columns.dimension and values.dtype.kind in "OU":
                values = np.char.lstrip(values.astype(str), "Hh")
            table[:, i] = real_array(values, f"{name}[{names[i]!r}]")
    return from_columns(table, columns, name)


def _from_gudhi(persistence: Any) -> Intervals:
    for number, row in enumerate(persistence):
        if not is_gudhi_interval(row):
            raise DiagramError(
                f"obj has {reprlib.repr(row)} in row {number}: use (dimension, (birth, death))"
            )
    table = np.array([(*interval, dimension) for dimension, interval in persistence], dtype=object)
    return from_columns(real_array(table, "obj"), Columns(0, 1, 2), "obj")


def _from_tables(tables: Any) -> Intervals:
    if not _is_triples(tables[0]):
        return _by_dimension(tables)
    if len(tables) > 1:
        raise DiagramError(
            f"obj holds {len(tables)} samples, as giotto-tda returns them: convert each, as in "
            "[as_diagram(sample, dimension) for sample in obj]"
        )
    return _from_giotto(tables[0])


def _by_dimension(diagrams: Any) -> Intervals:
    parts = [_plain(diagram, f"obj[{i}]").points for i, diagram in enumerate(diagrams)]
    dimensions = np.repeat(np.arange(len(parts), dtype=float), [len(part) for part in parts])
    return Intervals(np.concatenate([np.empty((0, 2)), *parts]), dimensions, range(len(parts)))


def _is_triples(obj: Any) -> bool:
    try:
        return bool(np.shape(obj)[1:] == (3,))
    except ValueError:
        return False


def _from_giotto(triples: Any) -> Intervals:
    points, dimensions, _ = from_columns(
        real_array(np.asarray(triples), "obj"), Columns(0, 1, 2), "obj"
    )
    assert dimensions is not None
    real = points[:, 0] != points[:, 1]
    return Intervals(points[real], dimensions[real], np.unique(dimensions).tolist() or None)
