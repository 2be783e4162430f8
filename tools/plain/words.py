"""References as the book's numbers alone, for a text that is read away from the book."""

import re

from tools.plain.book import Book, Page, Target
from tools.plain.editions import Edition
from tools.plain.references import References

ROLE = re.compile(r"\{(?:eq|numref|ref|prf:ref|cite:[pt]|slides)\}`[^`]+`")
CITATION = re.compile(r"\[([^\[\]]*)\]\(#cite-[^)]*\)")
ANCHOR = re.compile(r'<a id="[^"]*"></a>')


class Words(References):
    def __init__(self, book: Book) -> None:
        super().__init__(book, Edition("removed"), place="")

    def on_site(self, words: str, page: str, fragment: str = "") -> str:
        return words

    def to_page(self, words: str, page: Page, label: str = "") -> str:
        return words

    def whereabouts(self, words: str, target: Target) -> str:
        return ""


def without_links(text: str) -> str:
    return ANCHOR.sub("", CITATION.sub(r"\1", text))


def with_numbers(text: str, book: Book) -> str:
    """Any text, with the book's numbers in place of its roles."""
    return ROLE.sub(lambda role: without_links(Words(book).resolve(role[0], book.pages[0])), text)
