"""Objects in memory as intervals."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from .._errors import DiagramError, warn
from .._types import Floats
from . import advice, shapes
from .arrays import ArrayTable, real_array, to_array, without_nan
from .columns import Origin, are_dimensions
from .frames import Frame, as_frame
from .intervals import Intervals, by_dimension, select
from .names import dimension_value
from .request import DIMENSION_LIMIT, Request
from .tables import read_table

_PLAIN = Request()


def diagram_array(diagram: Any, name: str, request: Request = _PLAIN) -> Floats:
    """One diagram as the distances take it: float64 of shape (n, 2), which may share its memory."""
    frame = as_frame(diagram, name, request)
    if frame and frame.names:
        intervals = read_table(frame, request)._replace(advice=", as in as_diagram(frame, 1)")
        return select(intervals, request, name)
    if frame and frame.width == 2:
        if not frame.is_understood():
            warn(f"{frame.strange_names()}, which are read as birth and death: name them so")
        return frame.numbers({0: "birth", 1: "death"})
    if frame and not frame.is_understood():
        raise DiagramError(f"{frame.strange_names()}: name two birth and death")
    array = to_array(diagram, name)
    is_pairs = array is not None and array.shape[1:] == (2,)
    if (not is_pairs or array is None or array.dtype == object) and (
        problem := advice.other_format(diagram)
    ):
        raise DiagramError(f"{name} {problem}")
    if array is None or not is_pairs:
        raise DiagramError(f"{name} {advice.wrong_shape(diagram, array)}")
    return real_array(array, name)


def warn_below_diagonal(diagram: Any, name: str) -> None:
    points = np.asarray(diagram, dtype=float)
    rows = np.flatnonzero(points[:, 1] < points[:, 0])
    warn(
        f"{name} has {len(rows)} point(s) below the diagonal (death < birth), first in row "
        f"{rows[0]}, and they are ignored: {advice.below_diagonal(points, _PLAIN)}"
    )


def read_object(obj: Any, request: Request, name: str) -> Intervals:
    if shapes.is_ripser_result(obj):
        return _by_position(obj["dgms"], request, name)
    if shapes.is_oineus_result(obj):
        return _by_position(_oineus_diagrams(obj), request, name)
    if frame := as_frame(obj, name, request):
        intervals = _from_frame(frame, request)
    elif isinstance(obj, Mapping):
        intervals = _from_mapping(obj, request, name)
    elif shapes.is_gudhi_persistence(obj):
        intervals = _from_gudhi(obj, name)
    elif problem := advice.several_results(obj):
        raise DiagramError(f"{name} {problem}")
    elif not shapes.is_list_of_tables(obj):
        intervals = read_rows(obj, request, name, Origin.ARRAY)
    elif shapes.has_triples(obj[0]):
        intervals = read_rows(obj[0], request, name, Origin.BATCH)
    else:
        return _by_position(obj, request, name)
    if request.dimensions is None or not len(intervals.points):
        return intervals
    if intervals.dimensions is not None:
        raise DiagramError(f"{name} records its own dimensions: leave out dimensions=")
    return _by_position([intervals.points], request, name)


def read_rows(rows: Any, request: Request, name: str, origin: Origin) -> Intervals:
    array = to_array(rows, name)
    if array is None or array.ndim != 2:
        raise DiagramError(f"{name} {advice.wrong_shape(rows, array)}")
    # giotto-tda pads every dimension that it computed.
    return read_table(ArrayTable(array, name, origin), request)._replace(complete=True)


def _from_frame(frame: Frame, request: Request) -> Intervals:
    if not frame.is_understood():
        raise DiagramError(f"{frame.strange_names()}: name two birth and death")
    return read_table(frame, request)._replace(complete=True)


def _from_gudhi(persistence: Any, name: str) -> Intervals:
    for number, row in enumerate(persistence):
        if not shapes.is_gudhi_interval(row):
            raise DiagramError(
                f"{name} has {reprlib.repr(row)} in row {number}: use (dimension, (birth, death))"
            )
    rows = ((dimension, *interval) for dimension, interval in persistence)
    names = ["dimension", "birth", "death"]
    columns = dict(zip(names, zip(*rows, strict=True), strict=True))
    return read_table(Frame(columns, names, name), _PLAIN)


def _oineus_diagrams(result: Any) -> list[Any]:
    diagrams = []
    with suppress(IndexError):
        for dimension in range(DIMENSION_LIMIT):
            diagrams.append(result.in_dimension(dimension))
    return diagrams


def _parts(items: Iterable[tuple[Any, Any]], request: Request, name: str) -> list[Floats]:
    """Each item is one diagram, so only the direction of the filtration concerns it."""
    own = Request(superlevel=request.superlevel)
    named = ((diagram, f"{name}[{key!r}]") for key, diagram in items)
    return [without_nan(diagram_array(diagram, part, own), part) for diagram, part in named]


def _from_mapping(diagrams: Mapping[Any, Any], request: Request, name: str) -> Intervals:
    keys = np.array([dimension_value(key) for key in diagrams])
    if not are_dimensions(keys).all() or len(set(keys)) < len(keys):
        raise DiagramError(
            f"{name} has the keys {reprlib.repr(list(diagrams))}: use homology dimensions, each "
            "once, or birth and death"
        )
    return by_dimension(_parts(diagrams.items(), request, name), keys.astype(int).tolist(), True)


def _by_position(diagrams: Any, request: Request, name: str) -> Intervals:
    if not np.iterable(diagrams):
        raise DiagramError(f"{name} holds a {type(diagrams).__name__}: pass a list of diagrams")
    parts = _parts(enumerate(diagrams), request, name)
    if request.dimensions is None:
        intervals = by_dimension(parts, range(len(parts)), True)
        return intervals._replace(advice=f" ({advice.BY_POSITION})")
    if len(request.dimensions) != len(parts):
        raise DiagramError(
            f"{name} holds {len(parts)} diagram(s), and dimensions lists "
            f"{len(request.dimensions)}: pass one dimension for each"
        )
    return by_dimension(parts, request.dimensions, True)
