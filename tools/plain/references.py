"""Turn the roles and links within a paragraph into plain Markdown links."""

import re
from dataclasses import dataclass, field

from tools.plain.blocks import STATEMENTS, Block
from tools.plain.book import Book, Page
from tools.project import source_files

INLINE = re.compile(
    r"""
      \{(?P<role>[\w:+-]+)\}(?P<ticks>`+)(?P<content>.+?)(?P=ticks)
    | (?P<verbatim>\\[$`] | (?P<code>`+).+?(?P=code) | \$[^$]+\$)
    | \[(?P<words>(?:\$[^$]+\$|[^\[\]$])*)\]\((?P<address>[^\s)]+)\)
    # Images, footnotes, substitutions, loose TeX, and fences, comments, breaks or definitions.
    | (?P<unknown>!\[ | \[\^ | \{\{ | \\begin\{ | \$ | ::: | <(?:project|path|inv):
                  | ^[ ]*(?:% | \+\+\+ | [:~][ ]))
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
WORDS_AND_LABEL = re.compile(r"(.*\S)\s*<([^<>]+)>", re.DOTALL)


def name(block: Block) -> str:
    """What the book calls a numbered block, with %s for the number."""
    names = {"math": "(%s)", "figure": "Fig. %s", "heading": "Section %s"}
    return names.get(block.kind, f"{block.kind.title()} %s")


def default_words(role: str, block: Block) -> str:
    """What a reference says if it has no words of its own."""
    if role == "ref" and block.kind in ("heading", "figure"):
        return block.text
    kinds = {
        "eq": {"math"},
        "prf:ref": STATEMENTS,
        "numref": {"exercise", "figure", "heading"},
        "ref": {"exercise"},
    }
    if block.kind not in kinds[role] or not block.number:
        raise ValueError(f"{{{role}}} has no name for this {block.kind}")
    return name(block) % block.number


@dataclass
class References:
    """The references of one notebook of the kit. Remembers what has been referred to."""

    book: Book
    with_solutions: bool
    chapters: str = ""  # the way from this notebook to the chapters
    own_labels: set[str] = field(default_factory=set)
    labels: list[str] = field(default_factory=list)
    cited: set[str] = field(default_factory=set)

    def to_page(self, words: str, page: Page, fragment: str = "") -> str:
        return f"[{words}]({self.chapters}{page.path.name}{fragment})" if page.in_kit else words

    def to_label(self, role: str, words: str, label: str) -> str:
        target = self.book.targets.get(label)
        if target is None:
            raise ValueError(f"nothing has the label {label}")
        if target.cell.solution and not self.with_solutions:
            raise ValueError(f"{label} is in a solution, which students do not have")
        with_number = role == "numref" and words
        if with_number or not words:
            default = default_words(role, target.block)
            words = re.sub(r"%s|\{number\}", target.block.number, words) or default
        if with_number:
            words = words.replace("{name}", target.block.text)
        self.labels.append(label)
        if label in self.own_labels:
            return f"[{words}](#{label})"
        return self.to_page(words, target.page, f"#{label}")

    def to_file(self, words: str, address: str, page: Page) -> str:
        path = (page.path.parent / address).resolve()
        for file in source_files(self.book.root):
            if path == self.book.root / file:  # the kit has a copy, beside its folder of chapters
                return f"[{words or path.name}](../{file})"
        for other in self.book.pages:
            if path in (other.path, other.path.with_suffix("")):
                return self.to_page(words or other.heading.text, other)
        raise ValueError(f"{address} is no page of the book; link to a section by its label")

    def role(self, role: str, content: str, page: Page) -> str:
        if role in ("cite:p", "cite:t"):
            keys = [key.strip() for key in content.split(",")]
            self.cited.update(keys)
            return self.book.bibliography.cite(keys, textual=role == "cite:t")
        both = WORDS_AND_LABEL.fullmatch(content)
        words, label = (both[1], both[2]) if both else ("", content)
        if role == "doc":
            return self.to_file(words, label, page)
        if role in ("eq", "numref", "ref", "prf:ref"):
            return self.to_label(role, words, label)
        raise ValueError(f"unknown role {{{role}}}")

    def link(self, words: str, address: str, page: Page) -> str:
        words = self.resolve(words, page)
        if re.match(r"https?:|mailto:", address):
            return f"[{words}]({address})"
        if address.startswith("#") or address in self.book.targets:
            return self.to_label("ref", words, address.removeprefix("#"))
        return self.to_file(words, address, page)

    def resolve(self, text: str, page: Page) -> str:
        """`text`, which was written on `page`, without MyST."""

        def replace(found: re.Match[str]) -> str:
            if found["unknown"]:
                raise ValueError(f"unknown markup at {text[found.start() :][:40]!r}")
            if found["role"]:
                return self.role(found["role"], found["content"], page)
            return found["verbatim"] or self.link(found["words"], found["address"], page)

        return INLINE.sub(replace, text)
