"""How many processors and how much memory this process may use."""

from __future__ import annotations

import operator
import os
from contextlib import suppress
from pathlib import Path

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def positive_integer(value: int, name: str) -> int:
    number = _integer(value, name)
    if number < 1:
        raise ValueError(f"{name} is {number}: pass a number of at least 1")
    return number


def _integer(value: int, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}: pass a whole number") from None


def thread_count(n_jobs: int | None) -> int:
    """As in scikit-learn: None is 1, -1 is all processors, -2 all but one."""
    jobs = 1 if n_jobs is None else _integer(n_jobs, "n_jobs")
    if jobs < 0:
        affinity = getattr(os, "sched_getaffinity", None)
        jobs = max(1, jobs + 1 + (len(affinity(0)) if affinity else os.cpu_count() or 1))
    return min(jobs, 1024)


def memory() -> float:
    """The physical memory in bytes, or the container's limit if lower; infinite if unknown."""
    limits = [float("inf")]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(path).read_text()))
    return min(limit for limit in limits if limit > 0)


def check_memory(what: str, size: float, advice: str) -> None:
    # Asking the system takes longer than a small matrix does.
    if size > 2**26 and size > (available := memory()):
        raise MemoryError(
            f"{what} needs {size / 1e9:,.1f} GB, and there are {available / 1e9:,.1f} GB: {advice}"
        )
