"""Exact, fast bottleneck and Prokhorov distances between persistence diagrams."""

from . import _core
from ._checks import DiagramError
from ._collections import nearest_neighbors, pairwise_distances
from ._convert import as_diagram
from ._distance import (
    bottleneck_distance,
    bottleneck_profile_at,
    prokhorov_distance,
    wasserstein_bounds,
)
from ._matching import Matching, optimal_matching
from ._paths import get_cmake_dir, get_include
from ._profile import BottleneckProfile, bottleneck_profile
from ._reading import read_diagram

__version__: str = _core.version

__all__ = [
    "BottleneckProfile",
    "DiagramError",
    "Matching",
    "as_diagram",
    "bottleneck_distance",
    "bottleneck_profile",
    "bottleneck_profile_at",
    "get_cmake_dir",
    "get_include",
    "nearest_neighbors",
    "optimal_matching",
    "pairwise_distances",
    "prokhorov_distance",
    "read_diagram",
    "wasserstein_bounds",
]
