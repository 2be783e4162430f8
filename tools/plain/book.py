"""Read the book, and number it as Sphinx does."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode

from tools.outputs import read_notebook
from tools.plain.blocks import HEADING, STATEMENTS, TARGET, Block, parse, walk
from tools.plain.citations import Bibliography
from tools.plain.solutions import in_solution
from tools.project import WHEEL

# What only Sphinx can make: a page with one of these is on the site alone.
GENERATED = re.compile(r"\{(bibliography|subject-index)\}|" + WHEEL)


@dataclass(eq=False)
class Cell:
    """A cell with its Markdown as blocks. The one block of a code cell is its caption."""

    node: NotebookNode
    blocks: list[Block]
    index: int = 0  # in its notebook
    solution: bool = False


@dataclass(eq=False)
class Page:
    path: Path
    place: str = ""  # of its plain notebook in a folder of them, if it has one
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
    section: str = ""  # its number


@dataclass
class Book:
    pages: list[Page]
    targets: dict[str, Target]
    bibliography: Bibliography
    root: Path
    site: str  # its address, if it has one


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


def read_cells(nodes: list[NotebookNode]) -> list[Cell]:
    cells = []
    for number, (node, solution) in enumerate(zip(nodes, in_solution(nodes)), 1):
        with located(f"cell {number}"):
            if node.cell_type == "raw" or node.get("attachments"):
                raise ValueError("neither raw cells nor attachments can be made plain")
            blocks = caption(node) if node.cell_type == "code" else parse(node.source)
        cells.append(Cell(node, blocks, number - 1, solution))
    return cells


def read_sections(text: str) -> list[Cell]:
    """A Markdown page, with a cell for each heading."""
    groups: list[list[Block]] = [[]]
    for block in parse(text):
        has_text = any(before.kind != "target" for before in groups[-1])
        if block.kind in ("heading", "target") and has_text:
            groups.append([])
        groups[-1].append(block)
    return [Cell(nbformat.v4.new_markdown_cell(), blocks) for blocks in groups]


def read_outline(text: str) -> list[Cell]:
    """Only the headings and targets of a page, which may use any markup."""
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
        for before, place in pairwise(places):
            is_section = place.block.kind == "heading" and place.block.level == 2
            place.section = place.block.number if is_section else before.section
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


def read_page(path: Path, folder: str, read: Callable[[Path], NotebookNode]) -> Page:
    place = f"{folder}{path.stem}.ipynb"
    if path.suffix == ".ipynb":
        return Page(path, place, cells=read_cells(read(path).cells))
    text = path.read_text(encoding="utf-8")
    if GENERATED.search(text):
        return Page(path, cells=read_outline(text))
    return Page(path, place, cells=read_sections(text))


def read_book(root: Path, read: Callable[[Path], NotebookNode] = read_notebook) -> Book:
    """All pages, in order. `read` decides which outputs the notebooks have."""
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
        # The first pages have no number, and yet must be listed first.
        folder = "chapters/" if depth else "appendix/" if chapters else "chapters/00-"
        with located(path.name):
            page = read_page(path, folder, read)
        page.number = str(chapters) if depth else ""
        number_blocks(page, counters, depth, Counter() if depth else unnumbered)
        pages.append(page)
    names = [page.path.stem for page in pages if page.place]
    if len(set(names)) < len(names):
        raise ValueError("two pages have the same file name")
    bibliography = Bibliography([root / name for name in config["bibtex_bibfiles"]])
    site = config["html"].get("baseurl", "").rstrip("/")
    return Book(pages, find_targets(pages), bibliography, root.resolve(), site)
