import os
import signal
import sys

import pytest
from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "agg"
# The threads of OpenBLAS would spin in each child process for as long as its imports take.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# On a few dozen diagrams, UMAP runs in far less time than it takes to compile.
os.environ.setdefault("NUMBA_DISABLE_JIT", "1")
# A shell has its background jobs ignore Ctrl-C, and their children would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Tests draw the same examples on every run. `make test-long` draws four times as many.
SEEDED = settings(
    derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.register_profile("quick", SEEDED, max_examples=50)
settings.register_profile("long", SEEDED, max_examples=200)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
