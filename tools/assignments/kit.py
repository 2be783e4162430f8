"""What the instructor's folder holds of the assignments. None of it is secret."""

from tools.assignments.mysteries import MYSTERIES
from tools.assignments.names import practice_file
from tools.assignments.notebook import FILES, marking_guide, practice_notebook
from tools.assignments.release import as_npz
from tools.assignments.secret import practice
from tools.plain.book import Book
from tools.plain.folder import as_bytes


def instructor_files(book: Book) -> dict[str, bytes]:
    """By their paths in the instructor's folder."""
    files = {"README.md": as_bytes((FILES / "README.md").read_text(encoding="utf-8"))}
    for number, kind in MYSTERIES.items():
        files[f"{number}-{kind.name}.ipynb"] = as_bytes(practice_notebook(book, number))
        files[f"{number}-{kind.name}-guide.md"] = as_bytes(marking_guide(book, number))
        files[practice_file(number)] = as_npz(practice(number).data())
    return {f"assignments/{name}": content for name, content in files.items()}
