import os

import matplotlib
from hypothesis import HealthCheck, settings

matplotlib.use("agg")
# On a few dozen diagrams, UMAP runs in far less time than it takes to compile.
os.environ.setdefault("NUMBA_DISABLE_JIT", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
