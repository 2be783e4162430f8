"""What a deck takes from the book, as Markdown. An unknown label raises ValueError."""

import base64
import html
import re
from dataclasses import dataclass
from pathlib import Path

from tools.plain.blocks import STATEMENTS, Block
from tools.plain.book import Book, Cell, Page, Target
from tools.plain.cells import alt_text
from tools.plain.markdown import paragraphs, render
from tools.plain.references import name
from tools.plain.words import Words, without_links

NEW_ROW = re.compile(r"\\\\(?:\[\w+\])?")


@dataclass
class Quoter:
    book: Book
    pictures: Path  # the folder beside the decks that gets the figures

    @property
    def words(self) -> Words:
        return Words(self.book)

    def target(self, label: str) -> Target:
        if label not in self.book.targets:
            raise ValueError(f"nothing has the label {label}")
        if self.book.targets[label].cell.solution:
            raise ValueError(f"{label} is in a solution, and students see the slides")
        return self.book.targets[label]

    def markdown(self, blocks: list[Block], page: Page) -> str:
        # Sphinx wraps a formula that has a double backslash in `split`, which refuses a number.
        return NEW_ROW.sub(r"\\cr ", without_links(render(blocks, page, self.words)))

    def quote(self, label: str, part: int = 0) -> tuple[str, str]:
        """A statement, an exercise, an equation or a figure: its classes and its text."""
        target = self.target(label)
        block = target.block
        if block.kind == "math":
            return "formula", self.markdown([block], target.page)
        if block.kind == "figure":
            caption = self.markdown([block], target.page)
            return "picture", paragraphs(self.shown(target.cell, label), caption)
        if block.kind not in {*STATEMENTS, "exercise"}:
            raise ValueError(f"{label} is no statement, exercise, equation or figure")
        title = f"**{name(block) % block.number}**"
        if block.text:
            title += f" ({self.words.resolve(block.text, target.page)})"
        body = self.markdown(block.children, target.page)
        if part:  # with the hypotheses that stand before the list
            opening, *parts = re.split(r"(?m)^(?=\d+\. )", body)
            if part > len(parts):
                raise ValueError(f"{label} has no part {part}")
            body = opening + parts[part - 1]
        return "box statement", paragraphs(title, body)

    def chapter(self, stem: str) -> Page:
        for page in self.book.pages:
            if page.path.name == f"{stem}.ipynb":
                return page
        raise ValueError(f"the book has no notebook {stem}.ipynb")

    def code_cell(self, stem: str, piece: str) -> Cell:
        """The one cell of a notebook, outside its solutions, whose code has a piece of text."""
        cells = [c for c in self.chapter(stem).cells if c.node.cell_type == "code"]
        found = [cell for cell in cells if piece in cell.node.source and not cell.solution]
        if len(found) != 1:
            raise ValueError(f"{piece!r} is in {len(found)} code cells of {stem}.ipynb")
        return found[0]

    def shown(self, cell: Cell, label: str = "") -> str:
        """What a cell shows: a player, a figure, a table or printed text."""
        parts = []
        for output in cell.node.outputs:
            data = output.get("data", {"text/plain": output.get("text")})
            if "text/html" in data:  # a blank line would end the HTML, for Markdown
                parts.append(re.sub(r"\n\s*\n", "\n", data["text/html"]))
            elif "image/png" in data and label:
                self.pictures.mkdir(parents=True, exist_ok=True)
                (self.pictures / f"{label}.png").write_bytes(base64.b64decode(data["image/png"]))
                source, alt = f"{self.pictures.name}/{label}.png", html.escape(alt_text(cell.node))
                parts.append(f'<p><img src="{source}" alt="{alt}"></p>')
            elif data["text/plain"].startswith("<Figure"):
                raise ValueError("quote a figure by its label, once its notebook has run")
            else:
                parts.append(data.get("text/markdown") or f"```text\n{data['text/plain']}\n```")
        if not parts:
            raise ValueError("this cell shows nothing")
        return paragraphs(*parts)
