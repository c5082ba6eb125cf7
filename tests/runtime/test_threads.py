"""Threads may share an index, a sample or a profile. `make test-threads` runs this with no GIL."""

import ast
import gc
import subprocess
import sys
import sysconfig
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import prokhorov as pk
from cases import SHAPES, random_pair
from computations import bits, computations

THREADS = 4
IS_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
without_gil = pytest.mark.skipif(not IS_FREE_THREADED, reason="this Python has a GIL")


def at_once(work):
    """What `work` gives on each of several threads, which start together."""
    barrier = threading.Barrier(THREADS)

    def run(_):
        barrier.wait()
        return work()

    with ThreadPoolExecutor(THREADS) as pool:
        return [*pool.map(run, range(THREADS))]


def check_sharing(make, use, rounds):
    """Each round has a new object, so that the threads meet where it builds something on demand."""
    expected = bits(use(make()))
    for _ in range(rounds):
        shared = make()
        assert at_once(lambda shared=shared: bits(use(shared))) == [expected] * THREADS


@without_gil
def test_the_import_leaves_the_gil_off():
    # -E ignores PYTHON_GIL, which could force it off.
    script = "import sys, prokhorov; print(sys._is_gil_enabled())"
    command = [sys.executable, "-E", "-W", "error", "-c", script]
    assert subprocess.check_output(command, text=True) == "False\n"


@pytest.mark.parametrize(("shape", "size", "count"), [("uniform", 4, 200), ("ties", 260, 6)])
@pytest.mark.parametrize(
    "options",
    [
        {"coef": [0, 9]},
        {"f": lambda t: 9 * t, "n_jobs": 2},
        {"metric": "integrated"},
        {"metric": "wasserstein", "order": 2, "n_jobs": 2},
    ],
    ids=["polynomial", "function", "integrated", "wasserstein"],
)
def test_an_index(options, shape, size, count):
    rng = np.random.default_rng(0)
    X, Q = ([SHAPES[shape](rng, size) for _ in range(n)] for n in (count, 3))

    def use(index):
        return index.query(Q, 2), index.distances(Q), index.radius_neighbors(Q, 0.2)

    check_sharing(lambda: pk.DiagramIndex(X, **options), use, rounds=2)


@pytest.mark.parametrize("first_use", ["on_all_threads", "beforehand"])
def test_samples(first_use):
    x, y = random_pair("uniform", 12, 0)

    def use(pair):
        return pk.integrated_distance(*pair), pk.pairwise_distances(pair, metric="wasserstein")

    def make():
        pair = pk.Sample([x, y[:3]]), pk.Sample([y, x])
        if first_use == "beforehand":
            use(pair)
        return pair

    check_sharing(make, use, rounds=20)


def test_a_profile():
    x, y = random_pair("uniform", 50, 0)

    def use(profile):
        crossings = profile.prokhorov([0, 7]), profile.prokhorov(f=lambda t: t**2)
        return crossings, profile([0, 0.01, 0.1]), profile.integral(), profile + profile

    check_sharing(lambda: pk.bottleneck_profile(x, y), use, rounds=10)


@pytest.mark.parametrize("name", ["uniform 5", "ties 60", "small", "readers"])
def test_every_computation_on_shared_input(name):
    check_sharing(computations, lambda all_of_them: all_of_them[name](), rounds=1)


@without_gil
def test_lists_that_another_thread_changes():
    """Every state of these lists gives 2."""
    diagram, coef, stop = [[0.0, 4.0]], [0.0, 0.25], threading.Event()

    def change():
        while not stop.is_set():
            diagram[1:] = [[float(i), i + 1.0] for i in range(300)]
            diagram[0][1:] = [sum([2.0, 2.0])]
            coef[2:] = [0.0 * i for i in range(40)]
            del diagram[1:], coef[2:]

    changer = threading.Thread(target=change)
    changer.start()
    try:
        found = {pk.prokhorov_distance(diagram, [], coef) for _ in range(20_000)}
    finally:
        stop.set()
        changer.join()
    assert found == {2}


def test_reading_arrays_silences_no_later_warning(tmp_path):
    np.save(tmp_path / "a.npy", [[0.0, 1.0]])
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            at_once(lambda: [pk.read_diagram(tmp_path / "a.npy") for _ in range(50)])
            with pytest.raises(UserWarning, match="below the diagonal"):
                pk.bottleneck_distance([[3, 1]], [])
    finally:
        sys.setswitchinterval(interval)


def test_another_thread_parses_while_the_header_of_an_array_is_parsed(tmp_path):
    """In CPython 3.11.7, a garbage collection inside `ast.parse` can let another thread in."""
    np.save(tmp_path / "a.npy", [[0.0, 1.0]])
    parses, thresholds = [], gc.get_threshold()

    def let_another_thread_parse(*_):
        if (frame := sys._getframe().f_back) and frame.f_code is ast.parse.__code__:
            parses.append(frame)
            if frame is parses[0]:
                at_once(lambda: ast.parse("0"))

    pk.read_diagram(tmp_path / "a.npy")
    gc.callbacks.append(let_another_thread_parse)
    gc.set_threshold(1, 10**6, 10**6)
    try:
        diagram = pk.read_diagram(tmp_path / "a.npy")
    finally:
        gc.set_threshold(*thresholds)
        gc.callbacks.remove(let_another_thread_parse)
    assert diagram.tolist() == [[0, 1]]
