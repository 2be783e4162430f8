"""The book with the pictures of a run."""

from pathlib import Path

from tools.outputs import cache_folder, cached, read_notebook, run_missing
from tools.plain.book import Book, read_book


def book_with_outputs(root: Path) -> Book:
    """Each notebook has the outputs of its run, or else the text outputs that it has saved."""
    folder = cache_folder(root)
    return read_book(root, lambda path: cached(path, folder) or read_notebook(path))


def drawn_book(root: Path) -> tuple[Book, list[str]]:
    """Runs the notebooks that no build has run. Also returns those that failed, and why."""
    paths = [page.path for page in read_book(root).pages if page.path.suffix == ".ipynb"]
    print("Taking the figures from the last build, or running the notebooks that it lacks.")
    failures = []
    for path, error in run_missing(paths, cache_folder(root)):
        print(f"ran {path.name}", flush=True)
        if error:
            failures.append(f"{path.name} stopped with {error}")
    return book_with_outputs(root), failures
