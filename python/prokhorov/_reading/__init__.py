"""Diagrams from files. The content decides the format."""

from __future__ import annotations

import os

from .._checks import Floats
from .._columns import Dimension, check_dimension, select
from . import npy, ripser, table, text


def read_diagram(path: str | os.PathLike[str], dimension: Dimension = None) -> Floats:
    r"""Read a diagram from a file.

    Parameters
    ----------
    path : str or path-like
        GUDHI's ``.pers``, two-column text, Ripser's printed output, CSV, TSV or ``.npy``.
    dimension : int or "all", optional
        The homology dimension to keep. It is required if the file has several, and ``"all"``
        pools them. A file that records no dimensions is returned whole.

    Returns
    -------
    ndarray of shape (n, 2)
        The rows of (birth, death), in the file's order.

    Raises
    ------
    DiagramError
        If the content is broken or ambiguous. The message names the line and the cause.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "bars.csv")
    ...     _ = path.write_text("Death;Birth\n0,75;0,5\nInf;0\n")
    ...     read_diagram(path)
    array([[0.5 , 0.75],
           [0.  ,  inf]])
    """
    check_dimension(dimension)
    name = os.fsdecode(path)
    data = text.read_bytes(name)
    if data.startswith(npy.MAGIC):
        return select(npy.parse(data, name), dimension, name)
    content = text.decode(data, name)
    del data
    if ripser.recognises(content):
        return select(ripser.parse(content, name), dimension, name)
    return select(table.parse(content, name), dimension, name)
