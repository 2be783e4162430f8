"""What the two folders of the course hold. Each stands alone: no link leads to the other."""

import re

from nbformat import NotebookNode

from tools.assignments.kit import instructor_files
from tools.course.documents import documents
from tools.course.self_checks import add_self_checks, check_files
from tools.course.sheets import sheets
from tools.plain.book import Book
from tools.plain.editions import Edition
from tools.plain.folder import as_bytes
from tools.plain.notebooks import plain_notebooks
from tools.project import ROOT, source_files
from tools.slides.building import slides
from tools.wheel import version, wheel

ADVICE = (
    "In the folder that holds README.md, run this line in a terminal, and start JupyterLab there:\n"
    "    python -m pip install -r requirements.txt\n"
    "README.md has the details."
)
STUDENT = Edition(
    "removed",
    home="../",
    advice=ADVICE,
    note="*Work on a copy, so that a later hand-out cannot replace your answers: choose "
    "File > Save Notebook As, and add your name. Keep the copy in the same folder.*",
)
INSTRUCTOR = Edition(
    "shown", home="../", advice=ADVICE, note="*This copy shows the solutions.*", has_slides=True
)
# These decide the numbers and the looks, and get the versions that the book is tested with.
PINNED = "numpy scipy ducc0 matplotlib cartopy xarray netcdf4 dask distributed jupyterlab"
COPY = '# A copy to read. To make your edits count, see "Changing the library" in README.md.\n'


def keep_projects(teaching: NotebookNode) -> None:
    """The rest of that page is for the lecturer, and answers some exercises."""
    start = next(i for i, cell in enumerate(teaching.cells) if "## Four projects" in cell.source)
    del teaching.cells[1:start]


def notebooks(book: Book) -> dict[str, NotebookNode]:
    """Every notebook, by its path."""
    made: dict[str, NotebookNode] = {}
    for folder, edition, kind in [
        ("student", STUDENT, "problems"),
        ("instructor", INSTRUCTOR, "solutions"),
    ]:
        own = plain_notebooks(book, edition) | sheets(book, edition, kind)
        if edition is STUDENT:
            for notebook in own.values():
                add_self_checks(notebook)
        made |= {f"{folder}/{place}": notebook for place, notebook in own.items()}
    if teaching := made.get("student/appendix/teaching.ipynb"):
        keep_projects(teaching)
    return made


def requirements() -> str:
    pins = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    chosen = [pin for pin in pins if re.split("[=\\[]", pin)[0] in PINNED.split()]
    lines = [
        "--only-binary :all:  # nothing is compiled",
        f"./{wheel().name}[xarray,dask]",
        *chosen,
    ]
    return "\n".join(lines) + "\n"


def installation(book: Book) -> dict[str, bytes]:
    """The files, other than notebooks, that both folders have."""
    texts = {
        "requirements.txt": requirements(),
        "lib/pyproject.toml": f'[project]\nname = "levysphere"\nversion = "{version()}"\n',
        **{name: (ROOT / name).read_text(encoding="utf-8") for name in ("LICENSE", "LICENSE-TEXT")},
    }
    for name in source_files(book.root):
        texts[name] = COPY + (book.root / name).read_text(encoding="utf-8")
    return {name: as_bytes(text) for name, text in texts.items()} | {
        wheel().name: wheel().read_bytes()
    }


def kit(book: Book) -> dict[str, bytes]:
    files = {name: as_bytes(notebook) for name, notebook in notebooks(book).items()}
    files |= check_files()
    for name, content in installation(book).items():
        files[f"student/{name}"] = files[f"instructor/{name}"] = content
    files |= {name: as_bytes(text) for name, text in documents(book).items()}
    files |= {f"instructor/{name}": content for name, content in instructor_files(book).items()}
    files |= {f"instructor/slides/{name}": content for name, content in slides(book.root).items()}
    return files
