"""The book with the pictures of a run, for a command that does not go through Sphinx."""

from pathlib import Path

from tools.outputs import cache_folder, run_missing, with_outputs
from tools.plain.book import Book, read_book


def drawn_book(root: Path) -> tuple[Book, list[str]]:
    """Runs the notebooks that no build has run. Also returns those that failed, and why."""
    paths = [page.path for page in read_book(root).pages if page.path.suffix == ".ipynb"]
    print("Taking the figures from the last build, or running the notebooks that it lacks.")
    failures = []
    for path, error in run_missing(paths, cache_folder(root)):
        print(f"ran {path.name}", flush=True)
        if error:
            failures.append(f"{path.name} stopped with {error}")
    return read_book(root, lambda path: with_outputs(path, root)), failures
