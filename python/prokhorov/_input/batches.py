"""Collections of diagrams, and batches of other libraries' results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._errors import DiagramError
from . import shapes
from .arrays import real_array, without_nan
from .columns import DIMENSION_FIRST, Origin, unnamed_columns
from .frames import has_points
from .intervals import Intervals
from .objects import read_object, read_rows
from .request import Request


def diagram_list(diagrams: Any, name: str) -> list[Any]:
    is_frame = hasattr(type(diagrams), "columns")
    if is_frame or isinstance(diagrams, str | bytes | Mapping) or not np.iterable(diagrams):
        raise DiagramError(f"{name} is a {type(diagrams).__name__}: pass a list of diagrams")
    items = list(diagrams)
    if items and (_is_row(items[0]) or shapes.is_gudhi_interval(items[0]) or has_points(items)):
        raise DiagramError(f"{name} is one diagram: pass a list of diagrams, such as [diagram]")
    return items


def _is_row(item: Any) -> bool:
    is_flat = shapes.is_list(item) and getattr(item, "ndim", 1) == 1 and len(item) > 1
    return is_flat and all(np.isscalar(cell) and not isinstance(cell, np.void) for cell in item)


def read_batch(batch: Any, request: Request) -> Iterator[tuple[Intervals, str]]:
    """Each sample, with its name."""
    if shapes.is_oineus_result(batch):
        raise DiagramError("batch is one result: pass a list of them, or use as_diagram")
    if getattr(batch, "ndim", 0) == 3 and batch.shape[2] == 3 and request.dimensions is None:
        yield from _read_stack(batch, request)
        return
    for i, sample in enumerate(diagram_list(batch, "batch")):
        yield read_object(sample, request, f"batch[{i}]"), f"batch[{i}]"


def _read_stack(batch: Any, request: Request) -> Iterator[tuple[Intervals, str]]:
    """All samples have the same columns, so all of them together decide which is which."""
    names = [f"batch[{i}]" for i in range(len(batch))]
    samples = [
        without_nan(real_array(np.asarray(sample), name), name)
        for sample, name in zip(batch, names, strict=True)
    ]
    try:
        rows = np.concatenate([np.empty((0, 3)), *samples])
        first = unnamed_columns(rows, Origin.BATCH, request, "batch") is DIMENSION_FIRST
    except DiagramError:
        first = False  # the sample at fault is named below
    origin = Origin.GUDHI if first else Origin.GIOTTO
    for sample, name in zip(batch, names, strict=True):
        yield read_rows(sample, request, name, origin), name
