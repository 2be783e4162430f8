"""Read the book, and number it as Sphinx does."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode

from tools.plain.blocks import HEADING, STATEMENTS, TARGET, Block, parse, walk
from tools.plain.citations import Bibliography
from tools.plain.solutions import in_solution


@dataclass(eq=False)
class Cell:
    """A cell with its Markdown as blocks. The one block of a code cell is its caption."""

    node: NotebookNode
    blocks: list[Block]
    solution: bool = False


@dataclass(eq=False)
class Page:
    path: Path
    in_kit: bool
    number: str = ""
    cells: list[Cell] = field(default_factory=list)

    @property
    def blocks(self) -> list[Block]:
        return list(walk(block for cell in self.cells for block in cell.blocks))

    @property
    def heading(self) -> Block:
        return next(block for block in self.blocks if block.kind == "heading")


@dataclass(eq=False)
class Target:
    """What a label stands for, and where."""

    page: Page
    cell: Cell
    block: Block


@dataclass
class Book:
    pages: list[Page]
    targets: dict[str, Target]
    bibliography: Bibliography
    root: Path


@contextmanager
def located(place: object) -> Iterator[None]:
    """Say where an error was found."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


def caption(node: NotebookNode) -> list[Block]:
    figure = node.metadata.get("mystnb", {}).get("figure")
    if not figure:
        return []
    if not figure.get("caption") or sum("data" in output for output in node.outputs) > 1:
        raise ValueError("a figure needs a caption, and must be all that its cell displays")
    return [Block("figure", figure["caption"], figure.get("name", ""))]


def read_cells(path: Path) -> list[Cell]:
    nodes = nbformat.read(path, as_version=4).cells
    cells = []
    for number, (node, solution) in enumerate(zip(nodes, in_solution(nodes)), 1):
        with located(f"cell {number}"):
            if node.cell_type == "raw" or node.get("attachments"):
                raise ValueError("the kit takes neither raw cells nor attachments")
            blocks = caption(node) if node.cell_type == "code" else parse(node.source)
        cells.append(Cell(node, blocks, solution))
    return cells


def read_outline(path: Path) -> list[Cell]:
    """Only the headings and targets of a page outside the kit, which may use any markup."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        nodes = nbformat.reads(text, as_version=4).cells
        text = "\n\n".join(node.source for node in nodes if node.cell_type == "markdown")
    text = re.sub(r"^(`{3,}).*?^\1$", "", text, flags=re.DOTALL | re.MULTILINE)
    lines = [
        line if TARGET.fullmatch(line) or HEADING.fullmatch(line) else "text"
        for line in text.splitlines()
        if line.strip()
    ]
    return [Cell(nbformat.v4.new_markdown_cell(), parse("\n\n".join(lines)))]


def number_blocks(
    page: Page, shared_counters: dict[str, str], section_depth: int, counts: Counter[str]
) -> None:
    sections: list[int] = []
    for block in page.blocks:
        if block.kind == "heading" and page.number:
            sections = [*sections, 0][: block.level - 1]
            if sections:
                sections[-1] += 1
            if block.level <= section_depth:
                block.number = ".".join([page.number, *map(str, sections)])
        elif block.kind in {*STATEMENTS, "exercise", "figure"} or (
            block.kind == "math" and block.label
        ):
            counter = shared_counters.get(block.kind, block.kind)
            counts[counter] += 1
            block.number = f"{page.number}.{counts[counter]}".lstrip(".")


def find_targets(pages: list[Page]) -> dict[str, Target]:
    targets: dict[str, Target] = {}
    for page in pages:
        places = [Target(page, cell, block) for cell in page.cells for block in walk(cell.blocks)]
        for index, place in enumerate(places):
            if label := place.block.label:
                if label in targets:
                    raise ValueError(f"{page.path.name}: the label {label} is taken")
                # `(label)=` stands for what follows it.
                following = (later for later in places[index:] if later.block.kind != "target")
                targets[label] = next(following, place)
    return targets


def find_file(root: Path, name: str) -> Path:
    for suffix in ("", ".ipynb", ".md", ".rst"):
        if (path := root / (name + suffix)).is_file():
            return path.resolve()
    raise ValueError(f"_toc.yml lists {name}, which does not exist")


def read_book(root: Path) -> Book:
    """The kit has every notebook, numbered or not, and none of the appendix's other pages."""
    toc = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))
    config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
    counters = config["sphinx"]["config"].get("prf_realtyp_to_countertyp", {})
    entries = [(toc["root"], 0)]
    for part in toc["parts"]:
        depth = 6 if part.get("numbered") is True else part.get("numbered", 0)
        entries += [(chapter["file"], depth) for chapter in part["chapters"]]
    pages, chapters = [], 0
    unnumbered: Counter[str] = Counter()  # Sphinx counts on through all pages without a number
    for name, depth in entries:
        chapters += bool(depth)
        path = find_file(root, name)
        page = Page(path, in_kit=bool(depth) or path.suffix == ".ipynb")
        page.number = str(chapters) if depth else ""
        with located(page.path.name):
            page.cells = read_cells(page.path) if page.in_kit else read_outline(page.path)
        number_blocks(page, counters, depth, Counter() if depth else unnumbered)
        pages.append(page)
    names = [page.path.name for page in pages if page.in_kit]
    if len(set(names)) < len(names):
        raise ValueError("two chapters have the same file name")
    bibliography = Bibliography([root / name for name in config["bibtex_bibfiles"]])
    return Book(pages, find_targets(pages), bibliography, root.resolve())
