"""Put the notebooks of the kit together."""

import copy
import re

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.course.setup_code import setup_code
from tools.kernel import KERNELSPEC
from tools.plain.blocks import Block, walk
from tools.plain.book import Book, Cell, Page, located
from tools.plain.excerpts import excerpts
from tools.plain.markdown import paragraphs, render
from tools.plain.references import References
from tools.project import source_files

RUN_FIRST = "*Run this notebook to draw its figures. It needs the book's library, `levysphere`.*"


def exercises(cells: list[Cell]) -> list[Block]:
    return [block for cell in cells for block in walk(cell.blocks) if block.kind == "exercise"]


def labels(blocks: list[Block]) -> set[str]:
    return {block.label for block in walk(blocks) if block.label}


def answer_cells(exercise: Block) -> list[NotebookNode]:
    """Room for an answer, of the kind that the exercise's first words ask for."""
    opening = re.match(r"\*[^*]+\*", exercise.children[0].text if exercise.children else "")
    kind = opening[0].lower() if opening else ""
    prompt = f"Your answer to Exercise {exercise.number}"
    cells = []
    if "pencil" in kind:
        cells.append(new_markdown_cell(f"*{prompt}.*", metadata={"tags": ["answer"]}))
    if "computer" in kind:
        cells.append(new_code_cell(f"# {prompt}\n", metadata={"tags": ["answer"]}))
    if not cells:
        raise ValueError(f"Exercise {exercise.number} starts with neither *Pencil nor *Computer")
    return cells


def code_cell(cell: Cell) -> NotebookNode:
    """With its saved outputs, except for the line that stands in for a figure."""
    outputs = [
        copy.deepcopy(output)
        for output in cell.node.outputs
        if not output.get("data", {}).get("text/plain", "").startswith("<Figure")
    ]
    for output in outputs:
        if "execution_count" in output:
            output.execution_count = None
    return new_code_cell(cell.node.source, outputs=outputs)


def convert(cells: list[Cell], page: Page, references: References) -> list[NotebookNode]:
    converted = []
    for cell in cells:
        if cell.solution and not references.with_solutions:
            continue
        with located(f"cell {page.cells.index(cell) + 1}"):
            if cell.node.cell_type == "code":
                converted.append(code_cell(cell))
            if text := render(cell.blocks, page, references):
                converted.append(new_markdown_cell(text))
            if not references.with_solutions:
                converted += [new for block in exercises([cell]) for new in answer_cells(block)]
    return converted


def finish(cells: list[NotebookNode], references: References) -> NotebookNode:
    if references.cited:
        entries = references.book.bibliography.references(references.cited)
        cells = [*cells, new_markdown_cell(paragraphs("## References", entries))]
    for number, cell in enumerate(cells, 1):
        cell.id = f"cell-{number:03}"
    metadata = {"kernelspec": KERNELSPEC, "language_info": {"name": "python"}}
    return new_notebook(cells=cells, metadata=nbformat.from_dict(metadata))


def chapter(book: Book, page: Page, with_solutions: bool) -> NotebookNode:
    references = References(book, with_solutions, own_labels=labels(page.blocks))
    cells = convert(page.cells, page, references)
    first_code = next((i for i, cell in enumerate(cells) if cell.cell_type == "code"), None)
    if first_code is not None:
        cells.insert(first_code, new_markdown_cell(RUN_FIRST))
    return finish(cells, references)


def split_at_exercises(page: Page) -> tuple[list[Cell], list[Cell]]:
    """The cells before the section with the first exercise, and from there to the last answer."""
    places = [i for i, cell in enumerate(page.cells) if cell.solution or exercises([cell])]
    headed = [
        i
        for i, cell in enumerate(page.cells[: places[0] + 1])
        if any(block.level > 1 for block in cell.blocks)
    ]
    start = headed[-1] if headed else places[0]
    return page.cells[:start], page.cells[start : places[-1] + 1]


def code(cells: list[Cell]) -> list[str]:
    return [cell.node.source for cell in cells if cell.node.cell_type == "code"]


def sheet(book: Book, page: Page, with_solutions: bool) -> NotebookNode:
    """A chapter's exercises, after what they quote from the book and the code that they use."""
    before, body = split_at_exercises(page)
    shown = [b for cell in body if with_solutions or not cell.solution for b in cell.blocks]
    trial = References(book, with_solutions)
    convert(body, page, trial)
    quotes = excerpts(book, trial.labels, shown)
    own_labels = labels(shown + [block for _, blocks in quotes for block in blocks])
    references = References(book, with_solutions, "../chapters/", own_labels)

    title = references.resolve(page.heading.text, page)
    name = f"{'Solutions' if with_solutions else 'Problems'} {page.number}".strip()
    origin = f"Chapter {page.number}" if page.number else title
    opening = paragraphs(
        f"# {name}: {title}",
        f"The notation and the numbers are those of {references.to_page(origin, page)}."
        + (" The results that are referred to come first." if quotes else ""),
    )
    cells = [new_markdown_cell(opening)]
    if quotes:
        cells.append(new_markdown_cell("## From the book"))
    for target, blocks in quotes:
        text = render(blocks, target.page, references)
        if target.block.kind == "math" and blocks[0].kind in ("text", "math"):
            text = paragraphs(f"**Equation ({target.block.number})**", text)
        cells.append(new_markdown_cell(text))

    # Students get what the solutions use from the chapter, and what the exercises name.
    wording = " ".join(block.text for block in walk(exercises(body)))
    names = re.findall(r"(?<![}`])`([A-Za-z_]\w*)[^`]*`", wording)
    if setup := setup_code(code(before), code(body), names):
        cells.append(new_markdown_cell("## Set-up\n\nThis code is from the chapter. Run it first."))
        cells += [new_code_cell(source) for source in setup]
    return finish(cells + convert(body, page, references), references)


def library(book: Book) -> dict[str, str]:
    """Copies of the library's files for the chapters to link to, by their paths in the kit."""
    return {
        f"{folder}/{file}": (book.root / file).read_text(encoding="utf-8")
        for folder in ("student", "instructor")
        for file in source_files(book.root)
    }


def kit(book: Book) -> dict[str, NotebookNode]:
    """Every notebook, by its path. No link leads from one of the two top folders to the other."""
    notebooks = {}
    for page in (page for page in book.pages if page.in_kit):
        for folder, sheets in (("student", "problems"), ("instructor", "solutions")):
            with_solutions = folder == "instructor"
            with located(page.path.name):
                path = f"{folder}/chapters/{page.path.name}"
                notebooks[path] = chapter(book, page, with_solutions)
                if exercises(page.cells):
                    path = f"{folder}/{sheets}/{page.path.stem}-{sheets}.ipynb"
                    notebooks[path] = sheet(book, page, with_solutions)
    return notebooks
