"""What is a solution. In a notebook the gates decide, not the tags.

On a Markdown page it is a box, such as the answer to a project:

    :::{admonition} A good answer
    :class: solution dropdown

    It sees that ...
    :::
"""

import re
from collections.abc import Sequence

from nbformat import NotebookNode

# Any directive that sphinx-exercise takes for a solution, however it is fenced or nested.
DIRECTIVE = re.compile(r"(?:[:`~]{3,} *\{|\.\. )(solution(?:-start|-end)?)(?:\}|::)")
START = re.compile(r"([:`]{3,})\{solution-start\} +\S+ *\n(?::[\w-]+:.*\n)*\s*\1")
END = re.compile(r"([:`]{3,})\{solution-end\}\s*\1")
# Any option that makes a box look like a solution, and the one form of box that can be cut out.
BOX_CLASS = re.compile(r"^[\s>]*:?class:.*(?<![\w-])solution(?![\w-])", re.MULTILINE)
BOX = re.compile(r"^(:{3,})\{admonition\}.*\n:class: solution\b.*\n(?:.*\n)*?\1:* *$", re.MULTILINE)


def without_boxes(text: str) -> str:
    """A Markdown page without its solutions."""
    rest = BOX.sub("", text)
    if DIRECTIVE.search(rest) or BOX_CLASS.search(rest):
        raise ValueError(
            "outside a notebook, a solution must be an unindented :::{admonition} "
            "whose first option is `:class: solution dropdown`"
        )
    return rest


def in_solution(cells: Sequence[NotebookNode]) -> list[bool]:
    """For each cell, whether it lies between two gates or is one of them."""
    flags, inside = [], False
    for number, cell in enumerate(cells, 1):
        is_gate = cell.cell_type == "markdown" and bool(DIRECTIVE.search(cell.source))
        if is_gate and not (END if inside else START).fullmatch(cell.source.strip()):
            expected = "solution-end" if inside else "solution-start"
            raise ValueError(f"cell {number}: expected {expected}, alone in its cell")
        if not (inside or is_gate) and BOX_CLASS.search(cell.source):
            raise ValueError(f"cell {number}: in a notebook, a solution needs solution-start")
        flags.append(inside or is_gate)
        inside ^= is_gate
    if inside:
        raise ValueError("the last solution has no solution-end")
    return flags
