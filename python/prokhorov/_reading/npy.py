"""NumPy's .npy files, never with pickle."""

from __future__ import annotations

import io
import math
import tokenize
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from .._checks import DiagramError, diagram_array, real_array
from .._columns import Columns, Intervals, from_columns, unnamed_columns
from .._convert import from_names

MAGIC = b"\x93NUMPY"


def parse(data: bytearray, name: str) -> Intervals:
    try:
        array = _load(data)
    except (
        ValueError,
        TypeError,
        SyntaxError,
        OverflowError,
        RecursionError,
        MemoryError,
        tokenize.TokenError,
    ) as error:
        raise DiagramError(f"{name} is not a usable .npy file: {error}") from None
    if array.dtype.names and array.ndim == 1:
        return from_names(array, list(array.dtype.names), name)
    if array.ndim == 2 and array.shape[1] == 3:
        table = real_array(array, name)
        columns = unnamed_columns(table, name) if len(table) else Columns(0, 1)
        return from_columns(table, columns, name)
    return from_columns(diagram_array(array, name), Columns(0, 1), name)


def _load(data: bytearray) -> NDArray[Any]:
    """Unlike numpy.load, this trusts the header's shape only if the data is there."""
    stream = io.BytesIO(data[: 2**17])
    major, _ = npy_format.read_magic(stream)
    read_header = (
        npy_format.read_array_header_1_0 if major == 1 else npy_format.read_array_header_2_0
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        shape, fortran, dtype = read_header(stream)
    if dtype.hasobject:
        raise ValueError(
            "it holds pickled objects, which are never loaded: save an array of floats"
        )
    expected, found = math.prod(shape) * dtype.itemsize, len(data) - stream.tell()
    if expected != found:
        raise ValueError(
            f"its header announces {expected} bytes, and {found} follow: save it again"
        )
    return np.frombuffer(data, dtype, offset=stream.tell()).reshape(
        shape, order="F" if fortran else "C"
    )
