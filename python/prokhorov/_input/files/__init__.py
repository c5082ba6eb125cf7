"""Diagrams from files. The content decides the format."""

from __future__ import annotations

import os

from ..._types import Floats
from ..intervals import Intervals, to_diagram
from ..request import Request
from . import barcodes, delimited, dipha, npy, text


def read_file(path: str | os.PathLike[str], request: Request) -> Floats:
    name = os.fsdecode(path)
    return to_diagram(_intervals(name, request), request, name)


def _intervals(name: str, request: Request) -> Intervals:
    data = text.read_bytes(name)
    if data.startswith(npy.MAGIC):
        return npy.parse(data, request, name)
    if data.startswith(dipha.MAGIC):
        return dipha.parse(data, name)
    content = text.decode(data, name)
    del data
    return barcodes.parse(content, name) or delimited.parse(content, request, name)
