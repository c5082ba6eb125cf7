from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str

def check_size(size: int, name: str, /) -> None: ...
def check_coefficient_count(count: int, /) -> None: ...
def read_columns(
    text: str,
    delimiter: str,
    width: int,
    numbers: list[int],
    labels: list[int],
    label_value: Callable[[str], float],
    /,
) -> NDArray[np.float64] | None: ...
def read_intervals(text: str, /) -> NDArray[np.float64] | None: ...
def distance(
    diagram_1: object, diagram_2: object, coef: object, f: object, e: object, internal_p: object, /
) -> float: ...
def profile_at(diagram_1: object, diagram_2: object, t: object, internal_p: object, /) -> int: ...
def bottlenecks(
    diagram_1: object, diagram_2: object, internal_p: object, /
) -> NDArray[np.float64]: ...
def matching(
    diagram_1: object, diagram_2: object, coef: object, f: object, internal_p: object, /
) -> tuple[float, NDArray[np.intp], NDArray[np.float64]]: ...
def wasserstein_bounds(
    diagram_1: object, diagram_2: object, order: object, internal_p: object, /
) -> tuple[float, float]: ...

class Profile:
    def __init__(self, bottlenecks: NDArray[np.float64], /) -> None: ...
    def at(self, t: float | NDArray[np.float64], /) -> Any: ...
    def area(self) -> float: ...
    def crossing(self, coef: object, f: object, /) -> float: ...

class Options:
    def __init__(
        self,
        coef: object,
        f: object,
        e: object,
        internal_p: object,
        threads: int,
        progress: Callable[[int, int], None] | None,
        /,
    ) -> None: ...

def pairwise(X: list[Any], Y: list[Any] | None, options: Options, /) -> NDArray[np.float64]: ...
def neighbors(
    X: list[Any], Y: list[Any] | None, k: int, options: Options, /
) -> tuple[NDArray[np.float64], NDArray[np.uintp]]: ...

class ProfileTable:
    def __init__(self, X: list[Any], options: Options, /) -> None: ...
    def distances(self, coef: object, /) -> NDArray[np.float64]: ...
