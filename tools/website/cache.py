"""The cache of the notebooks' outputs, which a build or a run of nbval fills."""

# mypy: disable-error-code="import-untyped"

import hashlib
import os
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from nbformat import NotebookNode

from tools.kernel import KERNELSPEC
from tools.project import source_files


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
