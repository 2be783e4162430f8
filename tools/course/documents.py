"""The course's texts in book/course, as plain Markdown that a lecturer can edit."""

import re

from tools.plain.book import Book, located
from tools.plain.words import with_numbers

PLACES = {
    "student.md": "student/README.md",
    "instructor.md": "instructor/README.md",
    "syllabus.md": "instructor/syllabus.md",
    "project-rubric.md": "instructor/project-rubric.md",
    "oral-exam.md": "instructor/oral-exam.md",
}
PLAN = "<!-- the plan of Teaching -->"
PLAN_TABLE = re.compile(r"^\| Week \|.*\n(?:\|.*\n)+", re.MULTILINE)


def documents(book: Book) -> dict[str, str]:
    """Each text that the book has, by its path in the kit."""
    made = {}
    for source in sorted((book.root / "book" / "course").glob("*.md")):
        text = source.read_text(encoding="utf-8")
        if PLAN in text:
            teaching = (book.root / "book/appendix/teaching.md").read_text(encoding="utf-8")
            text = text.replace(PLAN, PLAN_TABLE.findall(teaching)[0].rstrip())
        with located(source.name):
            made[PLACES[source.name]] = with_numbers(text, book)
    return made
