"""The wall time and peak memory of each notebook, and the time of a build from nothing."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import nbformat
import psutil
from nbclient import NotebookClient

from tools.kernel import use_own_kernel
from tools.project import ROOT, book_notebooks

from .measuring import duration, show, verdict

NOTEBOOK_SECONDS, NOTEBOOK_BYTES, BUILD_SECONDS = 45, 2e9, 300


def resident_bytes() -> int:
    """The memory of all our descendants: the kernel, and any workers that it has started."""
    total = 0
    for child in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            total += child.memory_info().rss
    return total


def notebook_row(path: Path) -> list[str]:
    """Run a notebook in a new kernel, whose start counts, and look at its memory every 50 ms."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook, kernel_name="python3", resources={"metadata": {"path": str(path.parent)}}
    )
    client.extra_arguments = ["--log-level=ERROR"]  # keep the kernel's log out of the table
    start, peak = time.perf_counter(), 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(client.execute)
        while not wait([running], timeout=0.05).done:
            peak = max(peak, resident_bytes())
        running.result()
    elapsed = time.perf_counter() - start
    met = elapsed <= NOTEBOOK_SECONDS and peak <= NOTEBOOK_BYTES
    return [path.stem, duration(elapsed), f"{peak / 1e9:.2f} GB", verdict(met)]


def build_row() -> list[str]:
    """Time `make book` in a copy that has no caches, with the packages that are installed here."""
    with tempfile.TemporaryDirectory() as folder:
        unwanted = shutil.ignore_patterns(".*", "_build", "build", "my-*", "__pycache__")
        copy = Path(shutil.copytree(ROOT, Path(folder, "book"), ignore=unwanted))
        (copy / ".venv").symlink_to(sys.prefix)
        start = time.perf_counter()
        build = subprocess.run(
            ["make", "--old-file=setup", "book"],  # setup would point our .venv at the copy
            cwd=copy,
            env=os.environ | {"PYTHONPATH": str(copy / "lib")},
            capture_output=True,
            encoding="utf-8",
        )
        elapsed = time.perf_counter() - start
    if build.returncode:
        sys.exit(f"make book failed after {duration(elapsed)}:\n{build.stderr}")
    return ["make book", duration(elapsed), verdict(elapsed <= BUILD_SECONDS)]


def main() -> None:
    """Print both tables."""
    use_own_kernel()
    title = f"Notebooks: at most {NOTEBOOK_SECONDS} s and {NOTEBOOK_BYTES / 1e9:g} GB each"
    paths = sorted(book_notebooks(), key=lambda path: path.name)
    show(title, ["Notebook", "Time", "Memory", "Met"], map(notebook_row, paths))
    show(f"A cold build: at most {BUILD_SECONDS} s", ["Command", "Time", "Met"], [build_row()])
