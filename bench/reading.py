"""Time read_diagram beside numpy.loadtxt on clean files of a million rows."""

from __future__ import annotations

import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import workloads
from measure import best_time, duration, header, parser, row
from prokhorov import read_diagram

# The first line, the form of a row, and what loadtxt needs. It cannot read Ripser's brackets, so
# there it gets the same numbers as plain text.
FORMATS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "two columns": ("", "{b!r} {d!r}\n", {}),
    "two short columns": ("", "{b:.4f} {d:.4f}\n", {}),
    ".pers": ("# bars\n", "1 {b!r} {d!r}\n", {}),
    "CSV with an index": (",birth,death\n", "{i},{b!r},{d!r}\n", {"delimiter": ",", "skiprows": 1}),
    "Ripser": ("persistence intervals in dim 1:\n", " [{b!r},{d!r})\n", {}),
}


def main() -> None:
    parser(__doc__).parse_args()
    diagram, _ = workloads.generate("noise", 1_000_000, 0)
    header("Format", "loadtxt", "read_diagram", "Time over loadtxt's")
    with tempfile.TemporaryDirectory() as folder:
        for name, (first, form, options) in FORMATS.items():
            path = Path(folder, name)
            rows = (form.format(i=i, b=b, d=d) for i, (b, d) in enumerate(diagram.tolist()))
            path.write_text(first + "".join(rows))
            plain = Path(folder, "two columns") if name == "Ripser" else path
            theirs, _ = best_time(partial(np.loadtxt, plain, **options), 4)
            ours, result = best_time(partial(read_diagram, path), 4)
            if not np.allclose(result, diagram, rtol=0, atol=1e-4 if "short" in name else 0):
                raise SystemExit(f"{name} was misread")
            row(name, duration(theirs), duration(ours), f"{ours / theirs:.2f}")


if __name__ == "__main__":
    main()
