"""A distance matrix too large for one machine, as a Dask array. Needs the ``dask`` extra."""

from __future__ import annotations

from functools import partial
from itertools import product
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _collections
from ._collections import Collection
from ._extras import needs
from ._machine import positive_integer
from ._metrics import Metric
from ._types import Floats, Function

with needs("dask", "prokhorov.dask"):
    import dask.array as da
    from dask.base import tokenize

__all__ = ["pairwise_distances"]


def pairwise_distances(
    X: Collection,
    Y: Collection | None = None,
    *,
    metric: Metric = "prokhorov",
    coef: ArrayLike | None = None,
    f: Function | None = None,
    order: float = 1,
    e: float | None = None,
    internal_p: float = inf,
    n_jobs: int | None = None,
    block_size: int = 512,
) -> da.Array:
    """Describe the matrix of `prokhorov.pairwise_distances`, to be computed block by block.

    The input is checked at once. Each block of diagrams enters the graph once, and without Y a
    block below the diagonal is the transpose of its mirror image.

    Parameters
    ----------
    X, Y, metric, coef, f, order, e, internal_p
        As for `prokhorov.pairwise_distances`.
    n_jobs : int, optional
        Threads inside each block. Dask's own threads usually suffice.
    block_size : int, default 512
        Diagrams in a block. Lower it for large diagrams, so that a block takes seconds.

    Returns
    -------
    dask.array.Array of shape (len(X), len(Y))

    Examples
    --------
    >>> lazy = pairwise_distances([[[0, 10]], [[0, 13]], []], metric="bottleneck", block_size=2)
    >>> lazy.chunks
    ((2, 1), (2, 1))
    >>> lazy[2].compute()
    array([5. , 6.5, 0. ])
    """
    size = positive_integer(block_size, "block_size")
    options: dict[str, Any] = {
        "metric": metric,
        "coef": coef,
        "f": f,
        "order": order,
        "e": e,
        "internal_p": internal_p,
        "n_jobs": n_jobs,
    }
    rows = _blocks(_collections.checked_copies(X, "X", **options), size)
    columns = rows if Y is None else _blocks(_collections.checked_copies(Y, "Y", **options), size)
    if coef is not None:
        options["coef"] = np.array(coef, dtype=float)

    keys = [[block.key for block in blocks] for blocks in (rows, columns)]
    name = f"prokhorov-{tokenize(keys, Y is None, options)}"
    compute = partial(_distances, **options)
    graph: dict[Any, Any] = {block.key: block for block in (*rows, *columns)}
    for (i, row), (j, column) in product(enumerate(rows), enumerate(columns)):
        if Y is not None or i < j:
            graph[name, i, j] = (compute, row.key, column.key)
        elif i == j:
            graph[name, i, j] = (compute, row.key)
        else:
            graph[name, i, j] = (np.transpose, (name, j, i))
    chunks = [tuple(block.count for block in blocks) for blocks in (rows, columns)]
    return da.Array(graph, name, tuple(chunks), meta=np.empty((0, 0)))


class _Block:
    """Diagrams packed into two arrays, which Dask moves whole and does not look inside."""

    def __init__(self, diagrams: list[Floats]) -> None:
        self.count = len(diagrams)
        self.points = np.concatenate([np.empty((0, 2)), *diagrams])
        self.ends = np.cumsum([len(diagram) for diagram in diagrams], dtype=np.int64)
        self.key = f"diagrams-{tokenize(self.points, self.ends)}"

    def diagrams(self) -> list[Floats]:
        return np.split(self.points, self.ends)[:-1]

    def __sizeof__(self) -> int:
        return self.points.nbytes + self.ends.nbytes


def _blocks(diagrams: list[Floats], size: int) -> list[_Block]:
    return [_Block(diagrams[i : i + size]) for i in range(0, max(1, len(diagrams)), size)]


def _distances(*blocks: _Block, **options: Any) -> Floats:
    return _collections.pairwise_distances(*(block.diagrams() for block in blocks), **options)
