"""The one door for diagrams.

An object (`objects`) or a file (`files`) becomes `Intervals`, and a `Request` turns those into one
diagram. Whatever has rows and columns goes through `tables`, which alone decides what each column
is: by `names` if there are any, else by the values (`columns`).
"""

from .arrays import real_array
from .batches import diagram_list
from .objects import diagram_array, warn_below_diagonal
from .public import as_diagram, as_diagrams, read_diagram

__all__ = [
    "as_diagram",
    "as_diagrams",
    "diagram_array",
    "diagram_list",
    "read_diagram",
    "real_array",
    "warn_below_diagonal",
]
