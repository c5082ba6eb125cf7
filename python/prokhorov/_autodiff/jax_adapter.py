"""The `Framework` of JAX."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import jax
import jax.numpy as jnp

from .terms import Options, Terms, layout, packed, solve

constant = packed


def limits(tensors: Sequence[Any]) -> tuple[Any, float]:
    dtype = jnp.result_type(*(tensor.dtype for tensor in tensors), float)
    return dtype, float(jnp.finfo(dtype).max)  # type: ignore[no-untyped-call]


def stack(cells: Sequence[Any]) -> Any:
    return jnp.array(cells).reshape(-1, 2)


def terms(x: Any, y: Any, options: Options) -> Terms:
    x, y = (d if i == options.constant else jax.lax.stop_gradient(d) for i, d in enumerate((x, y)))
    if isinstance(x, jax.core.Tracer) or isinstance(y, jax.core.Tracer):
        return Terms(*_by_callback(x, y, options))
    # A callback would wrap our errors in those of JAX.
    return solve(x, y, options)


# Without jit, each call would bring a new function to compile.
@partial(jax.jit, static_argnums=2)
def _by_callback(x: Any, y: Any, options: Options) -> Any:
    rows = sum(len(d) for d in (x, y) if d.size)
    shapes = Terms(*(jax.ShapeDtypeStruct(*array) for array in layout(rows, options)))  # type: ignore[no-untyped-call]
    host = partial(solve, options=options)
    # Older releases of JAX have no such argument, and map in sequence without it.
    is_asked = "vmap_method" in inspect.signature(jax.pure_callback).parameters
    mapping: dict[str, Any] = {"vmap_method": "sequential"} if is_asked else {}
    return jax.pure_callback(host, shapes, x, y, **mapping)


@cache
def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    return jax.jit(function, static_argnums=(2, 3, 4))


def changes(diagrams: Sequence[Any], constant: int, like: Any) -> Any:
    parts = [
        jnp.zeros((len(d), 2), like.dtype) if i == constant else d.astype(like.dtype).reshape(-1, 2)
        for i, d in enumerate(diagrams)
    ]
    rows = jnp.concatenate(parts)
    rows = jnp.where(jnp.isfinite(rows), rows, 0)
    return rows - jax.lax.stop_gradient(rows)


def take(table: Any, places: Any) -> Any:
    return table.ravel()[places]


def total(values: Any) -> Any:
    return values.sum(axis=-1)


def cast(value: Any, dtype: Any) -> Any:
    return value.astype(dtype)
