"""The statements and equations that a sheet refers to, so that it can be read on its own."""

import textwrap
from dataclasses import replace

from tools.plain.blocks import STATEMENTS, Block, walk
from tools.plain.book import Book, Target
from tools.plain.editions import Edition
from tools.plain.markdown import render
from tools.plain.references import References


def with_its_sentence(equation: Block, siblings: list[Block]) -> list[Block]:
    """An equation with the text that leads up to it, and any that finishes its sentence."""
    first = last = siblings.index(equation)

    def goes_on(index: int) -> bool:
        """Whether the block at `index` continues the one before it."""
        before, block = siblings[index - 1 : index + 1]
        if before.kind == "math" and block.kind == "text":
            return block.text.lstrip()[0].islower()
        return before.kind == "text" and block.kind == "math"

    while first > 0 and goes_on(first):
        first -= 1
    while last + 1 < len(siblings) and goes_on(last + 1):
        last += 1
    return siblings[first : last + 1]


def excerpt(target: Target) -> list[Block]:
    """What to quote for a target. Sections, paragraphs and figures are only linked to."""
    for block in walk(target.cell.blocks):
        if block.kind in {*STATEMENTS, "exercise"} and target.block in walk([block]):
            return [block]
    if target.block.kind != "math":
        return []
    families = [target.cell.blocks, *(block.children for block in walk(target.cell.blocks))]
    return with_its_sentence(target.block, next(f for f in families if target.block in f))


def excerpts(
    book: Book, labels: list[str], present: list[Block]
) -> list[tuple[Target, list[Block]]]:
    """The excerpts for some labels, and for those that the quoted statements use in turn.

    They come in the book's order, and leave out the blocks that are `present` on the sheet.
    """
    found, seen, queue = [], set(walk(present)), list(labels)
    while queue:
        target = book.targets[queue.pop(0)]
        if target.block in seen or not (blocks := excerpt(target)):
            continue
        seen.update(walk(blocks))
        found.append((target, blocks))
        if blocks[0].kind not in ("text", "math"):
            references = References(book, Edition("shown"), "")
            render(blocks, target.page, references)
            queue += references.labels
    order = [block for page in book.pages for block in page.blocks]
    found.sort(key=lambda pair: order.index(pair[0].block))
    return [(target, [unindented(block) for block in blocks]) for target, blocks in found]


def unindented(block: Block) -> Block:
    """A block as it must be written outside the list that it may come from."""
    return replace(block, text=textwrap.dedent(block.text), indent=0)
