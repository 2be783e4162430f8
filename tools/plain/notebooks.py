"""Put a plain notebook together."""

import re
from itertools import groupby

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.kernel import KERNELSPEC
from tools.plain.blocks import Block, walk
from tools.plain.book import Book, Cell, Page, located
from tools.plain.cells import WAKE, as_markdown, code_cell, is_player
from tools.plain.editions import Edition
from tools.plain.first_cell import first_cell
from tools.plain.markdown import folded, paragraphs, render
from tools.plain.references import References

COPY_TO_RUN = "*To run this code, copy it into a cell.*"


def exercises(cells: list[Cell]) -> list[Block]:
    return [block for cell in cells for block in walk(cell.blocks) if block.kind == "exercise"]


def labels(blocks: list[Block]) -> set[str]:
    return {block.label for block in walk(blocks) if block.label}


def answer_cells(exercise: Block) -> list[NotebookNode]:
    """Room for an answer in words, and for code if the exercise's first words ask for it."""
    opening = re.match(r"\*[^*]+\*", exercise.children[0].text if exercise.children else "")
    kind = opening[0].lower() if opening else ""
    if "pencil" not in kind and "computer" not in kind:
        raise ValueError(f"Exercise {exercise.number} starts with neither *Pencil nor *Computer")
    cells = [new_markdown_cell(f"*Your answer to Exercise {exercise.number}.*")]
    if "computer" in kind:
        cells.insert(0, new_code_cell(f"# Your code for Exercise {exercise.number}\n"))
        cells[0].metadata.exercise = exercise.label
    for cell in cells:
        cell.metadata.tags = ["answer"]
    return cells


def text_of(cell: Cell, page: Page, references: References) -> str:
    references.located.clear()
    with located(f"cell {cell.index + 1}"):
        return render(cell.blocks, page, references)


def open_cells(cell: Cell, page: Page, references: References) -> list[NotebookNode]:
    made, text = [], text_of(cell, page, references)
    if cell.node.cell_type == "code":
        made.append(code_cell(cell.node))
        if any(map(is_player, cell.node.outputs)):
            text = paragraphs(text, WAKE)
    if text:
        made.append(new_markdown_cell(text))
    if references.edition.solutions != "shown":
        made += [new for block in exercises([cell]) for new in answer_cells(block)]
    return made


def fold(solution: list[Cell], page: Page, references: References) -> NotebookNode:
    """One Markdown cell: a code cell would show in a static viewer, and its result on "Run all"."""
    gate, *inside = solution
    parts: list[str] = []
    attachments: dict[str, dict[str, str]] = {}
    for cell in inside:
        if cell.node.cell_type == "code":
            parts.append(as_markdown(cell.node, attachments))
        parts.append(text_of(cell, page, references))
    if any(cell.node.cell_type == "code" for cell in inside):
        parts.append(COPY_TO_RUN)
    number = references.book.targets[gate.blocks[0].text].block.number
    made = new_markdown_cell(folded(f"Solution to Exercise {number}", paragraphs(*parts)))
    if attachments:
        made.attachments = attachments
    return made


def convert(cells: list[Cell], page: Page, references: References) -> list[NotebookNode]:
    converted = []
    for is_solution, group in groupby(cells, lambda cell: cell.solution):
        if not is_solution or references.edition.solutions == "shown":
            converted += [new for cell in group for new in open_cells(cell, page, references)]
        elif references.edition.solutions == "folded":
            converted.append(fold(list(group), page, references))
    return converted


def finish(cells: list[NotebookNode], references: References, code: list[str]) -> NotebookNode:
    """Add the opening note, the check for what `code` imports, and the list of references."""
    cells, edition = list(cells), references.edition
    if code:
        first = next((i for i, cell in enumerate(cells) if cell.cell_type == "code"), len(cells))
        cells.insert(first, first_cell(code, edition.advice))
        cells.insert(min(first, 1), new_markdown_cell(edition.note))
    if references.cited:
        entries = references.book.bibliography.references(references.cited)
        cells.append(new_markdown_cell(paragraphs("## References", entries)))
    for number, cell in enumerate(cells, 1):
        cell.id = f"cell-{number:03}"
    metadata = {"kernelspec": KERNELSPEC, "language_info": {"name": "python"}}
    return new_notebook(cells=cells, metadata=nbformat.from_dict(metadata))


def code(cells: list[Cell]) -> list[str]:
    return [cell.node.source for cell in cells if cell.node.cell_type == "code"]


def plain_notebook(book: Book, page: Page, edition: Edition) -> NotebookNode:
    references = References(book, edition, page.place, labels(page.blocks))
    with located(page.path.name):
        return finish(convert(page.cells, page, references), references, code(page.cells))


def plain_notebooks(book: Book, edition: Edition) -> dict[str, NotebookNode]:
    """Every page that has a plain form, by its place in a folder."""
    return {page.place: plain_notebook(book, page, edition) for page in book.pages if page.place}
