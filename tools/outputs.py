"""The notebooks' outputs, pictures included: one cache for all that is made from them."""

# mypy: disable-error-code="import-untyped"

import hashlib
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_cache.executors.utils import single_nb_execution
from nbformat import NotebookNode

from tools.kernel import KERNELSPEC, share_cores, use_own_kernel
from tools.project import source_files

WORKERS = 2


def fingerprint(root: Path) -> str:
    """A digest of what a notebook's outputs depend on, apart from its own cells."""
    digest = hashlib.sha256(os.environ.get("LEVYSPHERE_TRANSFORMS", "").encode())
    for name in ["requirements.txt", *source_files(root)]:
        digest.update(name.encode() + b"\0" + (root / name).read_bytes())
    return digest.hexdigest()[:16]


def cache_folder(root: Path) -> Path:
    """There is one cache for each state of the library: the cache itself sees only cells."""
    return root / "_build" / ".jupyter_cache" / fingerprint(root)


def read_notebook(path: Path) -> NotebookNode:
    """With the book's kernel: an editor saves the name of its own, which may not exist here."""
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata.kernelspec = nbformat.from_dict(KERNELSPEC)
    return notebook


def hand_in(notebook: NotebookNode, name: str, folder: Path) -> None:
    """Leave a notebook that has run for the next build. Any number of processes may do so."""
    draft = folder / "runs" / f"{name}.draft"
    draft.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, draft)
    draft.replace(draft.with_suffix(".ipynb"))


def take_in(folder: Path) -> None:
    """Move what has been handed in into the cache, whose database takes one writer."""
    for path in folder.glob("runs/*.ipynb"):
        bundle = CacheBundleIn(read_notebook(path), path.name)
        get_cache(folder).cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
        path.unlink()


def cached(path: Path, folder: Path) -> NotebookNode | None:
    """A notebook with the outputs of a good run of its code, if there has been one."""
    cache = get_cache(folder)
    try:
        key, notebook = cache.merge_match_into_notebook(read_notebook(path))
    except KeyError:
        return None
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if any(output.get("name") == "stderr" for cell in code for output in cell.outputs):
        cache.remove_cache(key)  # it failed a build, and the cause may have gone since
        return None
    return notebook


def run(path: Path, folder: Path, timeout: int | None) -> str | None:
    """Run a notebook and hand it in, or else return the error that stopped it."""
    notebook = read_notebook(path)
    error = single_nb_execution(notebook, str(path.parent), timeout, allow_errors=False).err
    if error is not None:
        return str(getattr(error, "ename", type(error).__name__))
    hand_in(notebook, path.stem, folder)
    return None


def run_missing(
    paths: Sequence[Path], folder: Path, timeout: int | None = None
) -> Iterator[tuple[Path, str | None]]:
    """Run those that the cache lacks, side by side. Yields each with its error, or with None."""
    use_own_kernel()
    take_in(folder)
    missing = [path for path in paths if cached(path, folder) is None]
    pool = ProcessPoolExecutor(WORKERS, initializer=share_cores, initargs=(WORKERS,))
    try:
        runs = {pool.submit(run, path, folder, timeout): path for path in missing}
        for done in as_completed(runs):
            take_in(folder)
            yield runs[done], repr(done.exception()) if done.exception() else done.result()
    finally:
        pool.shutdown(cancel_futures=True)
