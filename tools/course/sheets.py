"""A chapter's exercises as a notebook that can be read and run on its own."""

import re
from dataclasses import replace

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from tools.course.setup_code import setup_code
from tools.plain.blocks import walk
from tools.plain.book import Book, Cell, Page, located
from tools.plain.editions import Edition
from tools.plain.excerpts import excerpts
from tools.plain.markdown import paragraphs, render
from tools.plain.notebooks import code, convert, exercises, finish, labels
from tools.plain.references import References


def split_at_exercises(page: Page) -> tuple[list[Cell], list[Cell]]:
    """The cells before the section with the first exercise, and from there to the last answer."""
    places = [i for i, cell in enumerate(page.cells) if cell.solution or exercises([cell])]
    headings = [
        (i, j)
        for i, cell in enumerate(page.cells[: places[0] + 1])
        for j, block in enumerate(cell.blocks)
        if block.level > 1
    ]
    start, first_block = headings[-1] if headings else (places[0], 0)
    # The heading may share its cell with the end of the section before it.
    opening = replace(page.cells[start], blocks=page.cells[start].blocks[first_block:])
    return page.cells[:start], [opening, *page.cells[start + 1 : places[-1] + 1]]


def sheet(book: Book, page: Page, edition: Edition, place: str) -> NotebookNode:
    """The exercises, after what they quote from the book and the code that they use."""
    with_solutions = edition.solutions != "removed"
    before, body = split_at_exercises(page)
    shown = [b for cell in body if with_solutions or not cell.solution for b in cell.blocks]
    trial = References(book, edition, place)
    convert(body, page, trial)
    quotes = excerpts(book, trial.labels, shown)
    own_labels = labels(shown + [block for _, blocks in quotes for block in blocks])
    references = References(book, edition, place, own_labels)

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
    return finish(cells + convert(body, page, references), references, setup + code(body))


def sheets(book: Book, edition: Edition, kind: str) -> dict[str, NotebookNode]:
    """A sheet for each page with exercises, by its place. `kind` is problems or solutions."""
    made = {}
    for page in book.pages:
        if exercises(page.cells):
            place = f"{kind}/{page.path.stem}-{kind}.ipynb"
            with located(page.path.name):
                made[place] = sheet(book, page, edition, place)
    return made
