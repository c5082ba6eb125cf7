"""NumPy's .npy and .npz files, never with pickle."""

from __future__ import annotations

import contextlib
import io
import math
import tokenize
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from ..._runtime.errors import DiagramError
from . import lookalikes

MAGIC = b"\x93NUMPY"
ARCHIVE_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")


def load_archive(data: bytearray, name: str) -> dict[str, NDArray[Any]]:
    # These take long to import, and few files need them.
    import zipfile
    import zlib

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            lookalikes.refuse_archive([member.filename for member in members], name)
            if sum(member.file_size for member in members) > 2**31:
                raise DiagramError(f"{name} unpacks to more than 2 GiB: split it")
            keys = [member.filename.removesuffix(".npy") for member in members]
            if len(set(keys)) < len(keys):
                raise DiagramError(f"{name} has two arrays of one name: save it again")
            return {
                key: load(bytearray(archive.read(member)), f"{name}[{key!r}]")
                for key, member in zip(keys, members, strict=True)
            }
    except DiagramError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise DiagramError(
            f"{name} is a zip archive that cannot be unpacked ({error}): save it again"
        ) from None


def load(data: bytearray, name: str) -> NDArray[Any]:
    try:
        return _load(data)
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


def _read_header(stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    stream.seek(0)
    major, _ = npy_format.read_magic(stream)
    read = npy_format.read_array_header_1_0 if major == 1 else npy_format.read_array_header_2_0
    # Threads that meet here can leave these filters in place, so they match nothing else.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Reading `.npy` or `.npz` file required additional")
        warnings.filterwarnings("ignore", module="<unknown>")
        return read(stream)


def _header(stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    """NumPy uses `ast`, which in early releases of CPython 3.11 can fail while another thread does.

    That is CPython's gh-106905. A lock of ours would not keep out the user's own threads.
    """
    for _ in range(5):
        with contextlib.suppress(SystemError):
            return _read_header(stream)
    return _read_header(stream)


def _load(data: bytearray) -> NDArray[Any]:
    """Unlike numpy.load, this trusts the header's shape only if the data is there."""
    stream = io.BytesIO(data[: 2**17])
    shape, fortran, dtype = _header(stream)
    if dtype.hasobject:
        raise ValueError(
            "it holds pickled objects, which are never loaded: save an array of floats, or if you "
            "trust the file, load it with numpy.load(path, allow_pickle=True) and use as_diagram"
        )
    if not (dtype.itemsize and all(shape)) and max(shape, default=0) > 2**20:
        raise ValueError(f"its header announces the shape {shape}, with no data: save it again")
    expected, found = math.prod(shape) * dtype.itemsize, len(data) - stream.tell()
    if expected != found:
        raise ValueError(
            f"its header announces {expected} bytes, and {found} follow: save it again"
        )
    return np.frombuffer(data, dtype, offset=stream.tell()).reshape(
        shape, order="F" if fortran else "C"
    )
