"""What a deck takes from the book, as Markdown. An unknown label raises ValueError."""

import base64
import html
import re
from dataclasses import dataclass
from pathlib import Path

from tools.plain.blocks import STATEMENTS
from tools.plain.book import Book, Cell, Page, Target
from tools.plain.cells import alt_text
from tools.plain.editions import Edition
from tools.plain.markdown import paragraphs, render
from tools.plain.references import References, name

ROLE = re.compile(r"\{(?:eq|numref|ref|prf:ref|cite:[pt])\}`[^`]+`")
LINK = re.compile(r"\[([^\[\]]*)\]\(#cite-[^)]*\)")
ANCHOR = re.compile(r'<a id="[^"]*"></a>')


class Words(References):
    """On a slide, a reference is its words alone."""

    def to_page(self, words: str, page: Page, label: str = "") -> str:
        return words

    def whereabouts(self, words: str, target: Target) -> str:
        return ""


def without_links(text: str) -> str:
    return ANCHOR.sub("", LINK.sub(r"\1", text))


@dataclass
class Quoter:
    book: Book
    pictures: Path  # the folder beside the decks that gets the figures

    @property
    def words(self) -> Words:
        return Words(self.book, Edition("removed"), "")

    def target(self, label: str) -> Target:
        if label not in self.book.targets:
            raise ValueError(f"nothing has the label {label}")
        if self.book.targets[label].cell.solution:
            raise ValueError(f"{label} is in a solution, and students see the slides")
        return self.book.targets[label]

    def resolve(self, text: str) -> str:
        """A deck's text, with the book's numbers in place of its references."""
        page = self.book.pages[0]
        return ROLE.sub(lambda role: without_links(self.words.resolve(role[0], page)), text)

    def quote(self, label: str) -> tuple[str, str]:
        """The classes of the box for a statement, an exercise, an equation or a figure; its text."""
        target = self.target(label)
        block = target.block
        if block.kind == "math":
            return "formula", without_links(render([block], target.page, self.words))
        if block.kind == "figure":
            caption = without_links(render([block], target.page, self.words))
            return "picture", paragraphs(self.shown(target.cell, label), caption)
        if block.kind not in {*STATEMENTS, "exercise"}:
            raise ValueError(f"{label} is no statement, exercise, equation or figure")
        title = f"**{name(block) % block.number}**"
        if block.text:
            title += f" ({self.words.resolve(block.text, target.page)})"
        body = render(block.children, target.page, self.words)
        return "box statement", without_links(paragraphs(title, body))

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
