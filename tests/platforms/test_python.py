"""The Python package on other systems and releases of Python."""

import os
import shutil
import sysconfig

import pytest

import interpreters
from toolchains import BUILD, ROOT, build_module, conda_python, run, zig

# These need only NumPy, pytest, Hypothesis and tqdm.
TESTS = ["README.md"] + [
    next(ROOT.glob(f"tests/*/test_{name}.py")).relative_to(ROOT).as_posix()
    for name in ("host", "interrupt", "cli", "collections", "neighbors", "known_answers", "threads")
]


@pytest.mark.parametrize("system", ["aarch64", "musl", "windows"])
def test_the_real_module(system, tmp_path):
    python = getattr(interpreters, system)()
    package = shutil.copytree(ROOT / "python/prokhorov", tmp_path / "prokhorov")
    build_module(python.compiler, package / f"_core{python.suffix}")
    path = ("Z:{};Z:{}" if system == "windows" else "{}:{}").format(tmp_path, python.packages)
    # QEMU ignores limits of memory, and starts threads of its own.
    left_out = ["plot", "memory", "address_space", "start"] if system == "aarch64" else ["plot"]
    chosen = f"not ({' or '.join(left_out)})"
    command = *python.command, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-k", chosen
    assert " passed" in run(*command, *TESTS, cwd=ROOT, env={**os.environ, "PYTHONPATH": path})


@pytest.mark.parametrize("target", ["aarch64-macos.11.0", "x86_64-macos.11.0"])
def test_the_module_links_for_macos(target, tmp_path):
    """It cannot run here. Linux's Python headers stand in for those of macOS."""
    headers = "-isystem", sysconfig.get_path("include"), "-Wl,-undefined,dynamic_lookup"
    build_module((*zig(target), *headers), tmp_path / "_core.so")
    assert (tmp_path / "_core.so").read_bytes()[:4] == bytes.fromhex("cffaedfe")


@pytest.mark.parametrize("version", ["3.10", "3.13"])
def test_the_oldest_and_a_new_python(version):
    folder = BUILD / f"python{version}"
    settings = f"PYTHON={conda_python(version)}", f"VENV={folder}/venv", f"BUILD={folder}"
    assert " passed" in run("make", "test-python", *settings, cwd=ROOT, timeout=1800)
