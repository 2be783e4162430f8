"""Where the project's files are."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "lib/levysphere"
WORKING_COPY = "my-notebooks"
CLASS_FOLDER = "my-class"
# In the text of a page, this stands for the file name of the library's wheel.
WHEEL = "levysphere-VERSION-py3-none-any.whl"


def book_notebooks() -> list[Path]:
    """Every notebook under book/, JupyterLab's checkpoints aside."""
    found = (ROOT / "book").rglob("*.ipynb")
    return sorted(path for path in found if ".ipynb_checkpoints" not in path.parts)


def source_files(root: Path) -> list[str]:
    """The library's files, by their paths in the repository."""
    return sorted(path.relative_to(root).as_posix() for path in (root / PACKAGE).rglob("*.py"))


def decks(root: Path) -> dict[int, Path]:
    """The source of each week's slides."""
    paths = sorted((root / "book" / "slides").glob("week-[0-9][0-9].md"))
    return {int(path.stem.removeprefix("week-")): path for path in paths}
