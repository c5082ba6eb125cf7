"""Exact, fast bottleneck and Prokhorov distances between persistence diagrams."""

from . import _core
from ._checks import DiagramError
from ._distance import bottleneck_distance, bottleneck_profile_at, prokhorov_distance
from ._paths import get_cmake_dir, get_include

__version__: str = _core.version

__all__ = [
    "DiagramError",
    "bottleneck_distance",
    "bottleneck_profile_at",
    "get_cmake_dir",
    "get_include",
    "prokhorov_distance",
]
