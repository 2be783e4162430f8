"""Turn the roles and links within a paragraph into plain Markdown links."""

import posixpath
import re
from dataclasses import dataclass, field

from tools.plain.blocks import STATEMENTS, Block
from tools.plain.book import Book, Page, Target
from tools.plain.editions import Edition
from tools.project import source_files

INLINE = re.compile(
    r"""
      \{(?P<role>[\w:+-]+)\}(?P<ticks>`+)(?P<content>.+?)(?P=ticks)
    | (?P<verbatim>\\[$`] | (?P<code>`+).+?(?P=code))
    | (?P<math>\$[^$]+\$)
    | \[(?P<words>(?:\$[^$]+\$|[^\[\]$])*)\]\((?P<address>[^\s)]+)\)
    # Images, footnotes, other forms of links, substitutions, loose TeX, fences, comments, breaks.
    | (?P<unknown>!\[ | \[\^ | \][(\[:] | \{\{ | \\begin\{ | \$ | ::: | <(?:project|path|inv):
                  | ^[ ]*(?:% | \+\+\+ | [:~][ ]))
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
JOINER = "&#8288;"  # invisible, and no place for a line to break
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


def inline_math(found: re.Match[str]) -> str:
    """On one line, and apart from any letter beside it: VS Code would not typeset $n$th."""
    before, after = found.string[: found.start()][-1:], found.string[found.end() :][:1]
    tex = " ".join(found["math"][1:-1].split())
    return f"{JOINER * before.isalnum()}${tex}${JOINER * after.isalnum()}"


@dataclass
class References:
    """The references of one plain notebook. Remembers what has been referred to."""

    book: Book
    edition: Edition
    place: str  # of the notebook in its folder
    own_labels: set[str] = field(default_factory=set)
    labels: list[str] = field(default_factory=list)
    cited: set[str] = field(default_factory=set)
    located: set[str] = field(default_factory=set)  # labels whose section this cell has named

    def on_site(self, words: str, page: str, fragment: str = "") -> str:
        return f"[{words}]({self.book.site}/{page}.html{fragment})" if self.book.site else words

    def is_beside(self, page: Page) -> bool:
        return bool(self.edition.home and page.place)

    def to_page(self, words: str, page: Page, label: str = "") -> str:
        if self.is_beside(page):
            address = posixpath.relpath(page.place, posixpath.dirname(self.place))
            return f"[{words}]({address}{'#' * bool(label)}{label})"
        is_equation = bool(label) and self.book.targets[label].block.kind == "math"
        fragment = f"#{'equation-' * is_equation}{label}" if label else ""
        path = page.path.relative_to(self.book.root).with_suffix("")
        is_title = words == page.heading.text and not self.book.site
        return self.on_site(f"*{words}*" if is_title else words, path.as_posix(), fragment)

    def whereabouts(self, words: str, target: Target) -> str:
        """What a reader needs to find a target by hand: a link may open only its page, or none."""
        page, is_beside = target.page, self.is_beside(target.page)
        if not page.number:
            title = page.heading.text
            if is_beside:
                return ""
            is_named = title.lower() in words.lower()
            return " (in the book)" if is_named else f" (in the book's *{title}*)"
        if target.block.kind == "heading" and target.block.number in re.findall(r"[\d.]*\d", words):
            return ""
        places = [f"§{target.section}"] if target.section else []
        if not is_beside:
            places.append(f"Chapter {page.number}")
        where = " of ".join(places)
        if target.block.number and words.rstrip(")").endswith(target.block.number):
            return where and f" in {where}"
        return where and f" ({where})"

    def to_label(self, role: str, words: str, label: str) -> str:
        target = self.book.targets.get(label)
        if target is None:
            raise ValueError(f"nothing has the label {label}")
        if target.cell.solution and self.edition.solutions == "removed":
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
        where = "" if label in self.located else self.whereabouts(words, target)
        self.located.add(label)
        return self.to_page(words, target.page, label) + where

    def to_file(self, words: str, address: str, page: Page) -> str:
        path = (page.path.parent / address).resolve()
        for file in source_files(self.book.root):
            if path == self.book.root / file:
                words = words or path.name
                if self.edition.home:
                    return f"[{words}]({self.edition.home}{file})"
                if words.strip("`") == path.name and not self.book.site:
                    return f"`{file.removeprefix('lib/')}`"
                return self.on_site(words, file)
        for other in self.book.pages:
            if path in (other.path, other.path.with_suffix("")):
                words = words or other.heading.text
                top = Target(other, other.cells[0], other.heading)
                return self.to_page(words, other) + self.whereabouts(words, top)
        raise ValueError(f"{address} is no page of the book; link to a section by its label")

    def to_deck(self, week: int) -> str:
        if self.edition.has_slides:
            return f"[{week}]({self.edition.home}slides/week-{week:02}.html)"
        return self.on_site(str(week), f"slides/week-{week:02}")

    def role(self, role: str, content: str, page: Page) -> str:
        if role in ("cite:p", "cite:t"):
            keys = [key.strip() for key in content.split(",")]
            self.cited.update(keys)
            return self.book.bibliography.cite(keys, textual=role == "cite:t")
        both = WORDS_AND_LABEL.fullmatch(content)
        words, label = (both[1], both[2]) if both else ("", content)
        if role == "slides":
            return self.to_deck(int(content))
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
            if found["math"]:
                return inline_math(found)
            return found["verbatim"] or self.link(found["words"], found["address"], page)

        return INLINE.sub(replace, text)
