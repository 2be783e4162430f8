"""Turn the text of an assignment into a plain notebook, and into its marking guide.

In the text, a block of Python becomes a code cell, a paragraph that starts with *Your becomes room
for an argument, and a hint is folded. The last section, the marking guide, is cut off.
"""

import copy
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from tools.assignments import code_cells
from tools.assignments.mysteries import MYSTERIES
from tools.assignments.mystery import Mystery
from tools.assignments.names import practice_file
from tools.assignments.secret import practice
from tools.plain.blocks import Block, parse
from tools.plain.book import Book, Page, located
from tools.plain.editions import Edition
from tools.plain.excerpts import excerpts
from tools.plain.markdown import folded, paragraphs, render
from tools.plain.notebooks import finish, labels
from tools.plain.references import References
from tools.project import ROOT

TEXTS = ROOT / "book" / "assignments"
FILES = Path(__file__).with_name("files")
GUIDE = "\n## Marking guide\n"
EDITION = Edition(
    "removed",
    advice="Start JupyterLab as the README.md of the course's folder says, and open this there.",
    note="*Keep this notebook in one folder with its `.npz` files.*",
)


def source(number: int) -> tuple[Page, str, str]:
    """The page, the text for the students, and the marking guide."""
    path = TEXTS / f"{number}-{MYSTERIES[number].name}.md"
    text, found, guide = path.read_text(encoding="utf-8").partition(GUIDE)
    if not found:
        raise ValueError(f"{path.name} must end with the section {GUIDE.strip()}")
    return Page(path), text, guide


def tagged(cell: NotebookNode, tag: str) -> NotebookNode:
    cell.metadata.tags = [tag]
    return cell


def as_cells(blocks: list[Block], page: Page, references: References) -> list[NotebookNode]:
    cells: list[NotebookNode] = []
    for block in blocks:
        if block.kind == "code":
            cells.append(new_code_cell("\n".join(block.text.splitlines()[1:-1])))
            continue
        if block.kind == "hint":
            text = folded("Hint", render(block.children, page, references))
        else:
            text = render([block], page, references)
        if text.startswith("*Your "):
            cells.append(tagged(new_markdown_cell(text), "answer"))
        elif block.kind == "heading" or cells[-1].cell_type == "code" or cells[-1].metadata:
            cells.append(new_markdown_cell(text))
        else:
            cells[-1].source = paragraphs(cells[-1].source, text)
    return cells


def opening(mystery: Mystery) -> list[NotebookNode]:
    rows = [f"| `{q.name}` | {q.meaning} | {q.margin} |" for q in mystery.quantities]
    text = (FILES / "opening.md").read_text(encoding="utf-8")
    number = mystery.number
    return [
        new_markdown_cell(text.replace("QUANTITIES", "\n".join(rows))),
        tagged(
            new_code_cell(code_cells.load_cell(number, "practice", practice_file(number))), "data"
        ),
        new_code_cell(code_cells.check_cell(mystery)),
    ]


def closing(mystery: Mystery) -> list[NotebookNode]:
    is_exact = all(quantity.tolerance < 0.001 for quantity in mystery.quantities)
    text = (FILES / "handing-in.md").read_text(encoding="utf-8")
    return [
        new_markdown_cell(
            text.replace("DIGITS", f"at least {'seven' if is_exact else 'three'} significant")
        ),
        tagged(new_code_cell(code_cells.answer_cell(mystery)), "numbers"),
        new_code_cell(code_cells.preview_cell(mystery)),
    ]


def practice_notebook(book: Book, number: int) -> NotebookNode:
    """With the practice file in place of a student's own, and the results that the text cites."""
    page, text, _ = source(number)
    mystery = practice(number).mystery
    with located(page.path.name):
        blocks = parse(text)
        trial = References(book, EDITION, "")
        render(blocks, page, trial)
        quotes = excerpts(book, trial.labels, [])
        quoted = labels([block for _, excerpt in quotes for block in excerpt])
        references = References(book, EDITION, "", quoted)
        story, *parts = as_cells(blocks, page, references)
    cells = [story, *opening(mystery), *parts, *closing(mystery)]
    cells.append(new_markdown_cell("## From the book\n\nThese are the results cited above."))
    for target, excerpt in quotes:
        cells.append(new_markdown_cell(render(excerpt, target.page, references)))
    for cell in cells:
        cell.source = cell.source.rstrip()
    return finish(cells, references, [cell.source for cell in cells if cell.cell_type == "code"])


def personal(
    notebook: NotebookNode, number: int, student: str, ticket: str, own_file: str
) -> NotebookNode:
    """The ticket is in the metadata too, where it survives the deletion of any cell."""
    notebook = copy.deepcopy(notebook)
    notebook.metadata.assignment = {"student": student, "ticket": ticket}
    for cell in notebook.cells:
        if "data" in cell.metadata.get("tags", []):
            cell.source = code_cells.load_cell(number, ticket, own_file).rstrip()
    return notebook


def marking_guide(book: Book, number: int) -> str:
    page, text, guide = source(number)
    with located(page.path.name):
        points = render(parse(guide), page, References(book, EDITION, ""))
    mistakes = [f"- {mistake.feedback}" for mistake in practice(number).mystery.mistakes()]
    return paragraphs(
        f"{text.splitlines()[0]}",
        "## Marking guide\n\nType the sum of these marks into the gradebook's column `argument`. "
        "Give them for the reasoning, even if the numbers are wrong, and for any other sound "
        "method. A formula without a reason earns half.",
        points,
        "## What the feedback recognises",
        "\n".join(mistakes) + "\n",
    )
