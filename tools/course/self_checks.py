"""Give each computer exercise of a student's notebook a stub, and a check below it.

A stub is cut from the model answer in book/answers, which starts at a line `# %% label`.
A function with a docstring keeps that and loses its body. An assignment keeps the comment above
it and loses its value. All else is left out. The checks are the package book/checks.
"""

import ast
import re
from itertools import takewhile

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from tools.project import ROOT

ANSWERS = ROOT / "book" / "answers"
CHECKS = ROOT / "book" / "checks"
MARK = re.compile(r"^# %% (\S+)\n", re.MULTILINE)
# A notebook runs in its own folder, which lies beside checks/.
IMPORT = 'import sys; sys.path.insert(0, ".."); from checks import check_exercise'


def model_answers() -> dict[str, str]:
    """The code of each answer, after the head of its file, by the exercise's label."""
    answers = {}
    for path in sorted(ANSWERS.glob("*.py")):
        head, *rest = MARK.split(path.read_text(encoding="utf-8"))
        for label, code in zip(rest[::2], rest[1::2]):
            if label in answers:
                raise ValueError(f"{path.name} has a second model answer to {label}")
            answers[label] = head + code
    return answers


def stub(answer: str) -> str:
    lines, parts = answer.splitlines(), []
    for node in ast.parse(answer).body:
        if isinstance(node, ast.FunctionDef) and ast.get_docstring(node):
            parts.append([*lines[node.lineno - 1 : node.body[0].end_lineno], "    return ..."])
        elif isinstance(node, ast.Assign):
            above = reversed(lines[: node.lineno - 1])
            comment = list(takewhile(lambda line: line.startswith("#"), above))
            parts.append([*reversed(comment), f"{ast.unparse(node.targets[0])} = ..."])
    return "\n\n\n".join("\n".join(part) for part in parts)


def added_cell(source: str, tag: str, name: str) -> NotebookNode:
    return new_code_cell(source, id=name, metadata={"tags": [tag]})


def add_self_checks(notebook: NotebookNode) -> None:
    """An exercise without a model answer keeps its empty cell."""
    answers, cells = model_answers(), []
    for cell in notebook.cells:
        cells.append(cell)
        if (label := cell.metadata.get("exercise")) in answers:
            opening = f"{cell.source.strip()}. Replace each ... and add what else you need."
            cell.source = f"{opening}\n\n{stub(answers[label])}"
            call = f'check_exercise("{label}", globals())'
            cells.append(added_cell(call, "check", f"{cell.id}-check"))
    if len(cells) > len(notebook.cells):
        # The first code cell says what to install, so it runs before the import can fail.
        first = next(i for i, cell in enumerate(cells) if cell.cell_type == "code")
        cells.insert(first + 1, added_cell(IMPORT, "set-up", "import-checks"))
    notebook.cells = cells


def check_files() -> dict[str, bytes]:
    """The checks for the students and the model answers for the instructor, by their paths."""
    return {
        f"{folder}/{source.name}/{path.name}": path.read_text(encoding="utf-8").encode()
        for folder, source in [("student", CHECKS), ("instructor", ANSWERS)]
        for path in sorted(source.glob("*.py"))
    }
