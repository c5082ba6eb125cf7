"""The commands' input files."""

from __future__ import annotations

import warnings
from argparse import Namespace
from pathlib import Path

from .._errors import DiagramError
from .._input import advice, read_diagram
from .._input.files import read_file
from .._input.request import Request
from .._types import Floats
from .output import complain, plain_warnings


def read(path: str | Path, options: Namespace) -> Floats:
    request = Request.checked(
        options.dimension,
        None,
        options.superlevel,
        options.infinity,
        options.essential,
        on_command_line=True,
    )
    with plain_warnings():
        diagram = read_file(path, request)
    if below := int((diagram[:, 1] < diagram[:, 0]).sum()):
        fix = advice.below_diagonal(diagram, request)
        if advice.is_upside_down(diagram):
            raise DiagramError(f"{path}: every finite point lies below the diagonal: {fix}")
        complain("warning", f"{path}: {below} point(s) below the diagonal are ignored: {fix}")
        # The library would say so again, without the file's name.
        warnings.filterwarnings("ignore", ".*below the diagonal")
    return diagram


def read_pair(options: Namespace) -> tuple[Floats, Floats]:
    return read(options.a, options), read(options.b, options)


def listed_files(inputs: list[Path], output: Path | None = None) -> list[Path]:
    """A folder stands for its visible files in order of name, less an earlier result."""
    files = []
    for path in inputs:
        if not path.is_dir():
            files.append(path)
            continue
        found = sorted(p for p in path.iterdir() if not (p.name.startswith(".") or p.is_dir()))
        if output is not None:
            found = [p for p in found if p.resolve() != output.resolve() or _is_diagram(p)]
        if not found:
            raise ValueError(f"{path} has no files: pass a folder of diagram files")
        files += found
    return files


def _is_diagram(path: Path) -> bool:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            read_diagram(path, "all")
    except DiagramError:
        return False
    return True
