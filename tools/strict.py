"""What a cell may not do, because nbval would then overlook a wrong number or a failed check."""

import ast
import re

from nbformat import NotebookNode

IGNORED = "nbval-ignore-output"
# Other tags may skip a cell, or expect it to fail.
TAGS = {"parameters", "exercise", "solution", "hide-input", IGNORED}
COMMENT = re.compile(r"#.*(NBVAL|PYTEST_VALIDATE)_")


def is_ignored(cell: NotebookNode) -> bool:
    return IGNORED in cell.metadata.get("tags", [])


def refusal(cell: NotebookNode, reason: str) -> ValueError:
    return ValueError(f"this cell\n\n{cell.source}\n\n{reason}")


def check_source(cell: NotebookNode) -> None:
    """Refuse a code cell that speaks to nbval, or that is not plain Python."""
    if unknown := set(cell.metadata.get("tags", [])) - TAGS:
        raise refusal(cell, f"has the tags {sorted(unknown)}: use only {sorted(TAGS)}")
    if COMMENT.search(cell.source):
        raise refusal(cell, "has a comment that gives orders to nbval: remove it")
    try:
        ast.parse(cell.source)
    except SyntaxError as error:
        # IPython reports a mistyped magic as text, and skips the rest of the cell.
        raise refusal(cell, f"is not plain Python, without magics: {error}") from None
    last_line = cell.source.rstrip().rpartition("\n")[2].partition("  # ")[0]
    if last_line.endswith(";"):
        raise refusal(
            cell,
            "ends in a semicolon, which nbval ignores: use plt.show() or an assignment",
        )


def check_outputs(cell: NotebookNode, outputs: list[NotebookNode]) -> None:
    """Refuse what a run of the cell has shown, if nbval would not hold it to a saved text."""
    for output in outputs:
        if output.get("name") == "stderr":
            raise refusal(cell, f"wrote to stderr, which fails the book's build:\n{output.text}")
    if is_ignored(cell):
        shown = [output.get("data", {}).get("text/html", "") for output in outputs]
        if len(shown) != 1 or not shown[0].startswith('<div class="levysphere-player"'):
            raise refusal(cell, f"is tagged {IGNORED}, so it must show one film or slider alone")
