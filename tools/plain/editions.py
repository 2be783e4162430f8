"""What differs between the places where a plain notebook is opened."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Edition:
    solutions: Literal["shown", "folded", "removed"]
    # The way from a notebook to the folder that holds lib/. Empty for a notebook on its own,
    # which has neither the library's files nor other pages beside it.
    home: str = ""
    # What to do if a package is missing. {packages} stands for the arguments that pip needs.
    advice: str = ""
    # A sentence or two under the title of each notebook that has code.
    note: str = ""
    # Whether the folder slides/ lies beside lib/.
    has_slides: bool = False
