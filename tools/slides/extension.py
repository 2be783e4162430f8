"""The Sphinx extension with the directives of a deck. book/slides/README.md describes them."""

import functools
from pathlib import Path
from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata, OptionSpec

from tools.plain.drawn import book_with_outputs
from tools.plain.markdown import paragraphs
from tools.plain.words import with_numbers
from tools.slides.quoting import Quoter

LECTURE = 90  # minutes


@functools.cache
def quoter(app: Sphinx) -> Quoter:
    root = Path(app.srcdir).parents[1]
    book = book_with_outputs(root)
    return Quoter(book, Path(app.outdir, "pictures"))


class Box(SphinxDirective):
    """Markdown in a box, which is no section: reveal.js would take a section for a slide."""

    option_spec: ClassVar[OptionSpec] = {"small": directives.flag}

    def box(self, book: Quoter) -> tuple[str, str]:
        """Its classes and its text."""
        raise NotImplementedError

    def text(self) -> str:
        return "\n".join(self.content)

    def run(self) -> list[nodes.Node]:
        try:
            classes, text = self.box(quoter(self.env.app))
        except ValueError as error:
            raise self.error(str(error)) from None
        box = nodes.container(classes=classes.split() + ["small"] * ("small" in self.options))
        box += self.parse_text_to_nodes(text)
        return [box]


class Quote(Box):
    required_arguments = 1
    option_spec: ClassVar[OptionSpec] = {**Box.option_spec, "part": directives.positive_int}

    def box(self, book: Quoter) -> tuple[str, str]:
        return book.quote(self.arguments[0], self.options.get("part", 0))


class Output(Box):
    required_arguments = 1
    option_spec: ClassVar[OptionSpec] = {**Box.option_spec, "cell": directives.unchanged_required}

    def box(self, book: Quoter) -> tuple[str, str]:
        return "output", book.shown(book.code_cell(self.arguments[0], self.options["cell"]))


class Code(Output):
    def box(self, book: Quoter) -> tuple[str, str]:
        cell = book.code_cell(self.arguments[0], self.options["cell"])
        return "code", f"```python\n{cell.node.source}\n```"


class Board(Box):
    has_content = True

    def box(self, book: Quoter) -> tuple[str, str]:
        return "box board", f"**At the board.** {self.text()}"


class Answer(Box):
    has_content = True

    def box(self, book: Quoter) -> tuple[str, str]:
        return "box answer fragment", f"**Answer.** {self.text()}"


class Live(Box):
    required_arguments = 1
    has_content = True
    option_spec: ClassVar[OptionSpec] = dict.fromkeys(["old", "new"], directives.unchanged_required)

    def box(self, book: Quoter) -> tuple[str, str]:
        page, old, new = book.chapter(self.arguments[0]), self.options["old"], self.options["new"]
        cells = [cell.node for cell in page.cells]
        parameters = [x.source for x in cells if "parameters" in x.metadata.get("tags", [])]
        if "".join(parameters).count(old) != 1:
            raise ValueError(f"{old!r} is not once in the parameters of {page.path.name}")
        task = f"Among its parameters, change `{old}` to `{new}`, and run all cells."
        return "box live", paragraphs(f"**Live:** open `{page.place}`. {task}", self.text())


class Steps(SphinxDirective):
    """A list whose items appear one after the other."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        content = self.parse_content_to_nodes()
        for part in content:
            for item in part.children if isinstance(part, nodes.Sequential) else [part]:
                assert isinstance(item, nodes.Element)
                item["classes"].append("fragment")
        return content


class Notes(SphinxDirective):
    """The speaker's notes of a slide, with its minutes."""

    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        minutes = int(self.arguments[0])
        if any("$" in line for line in self.content):
            raise self.error("the speaker's window sets no formulas: write these in plain text")
        clock = self.env.temp_data["clock"] = self.env.temp_data.get("clock", 0) + minutes
        if clock > LECTURE:
            raise self.error(f"this slide ends after {clock} minutes, and a lecture has {LECTURE}")
        opening = f'<aside class="notes"><p><b>{minutes} min, until minute {clock}.</b></p>'
        return [
            nodes.raw("", opening, format="html"),
            *self.parse_content_to_nodes(),
            nodes.raw("", "</aside>", format="html"),
        ]


def give_numbers(app: Sphinx, docname: str, source: list[str]) -> None:
    try:
        source[0] = with_numbers(source[0], quoter(app).book)
    except ValueError as error:
        raise SphinxError(f"{docname}: {error}") from None


def setup(app: Sphinx) -> ExtensionMetadata:
    for directive in (Quote, Output, Code, Board, Answer, Live, Steps, Notes):
        app.add_directive(directive.__name__.lower(), directive, override=True)
    app.connect("source-read", give_numbers)
    return {"parallel_read_safe": False}
