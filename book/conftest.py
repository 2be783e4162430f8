"""Run nbval in the book's own kernel, close its loopholes, and keep its runs."""

import os
from collections import defaultdict
from collections.abc import Generator
from pathlib import Path

import nbformat
import pytest
from nbformat import NotebookNode
from nbval.plugin import IPyNbCell

from tools import strict
from tools.kernel import share_cores, use_own_kernel
from tools.outputs import cache_folder, hand_in, read_notebook

use_own_kernel()
if workers := os.environ.get("PYTEST_XDIST_WORKER_COUNT"):
    share_cores(int(workers))

collect_ignore = ["answers"]  # tests/test_self_checks.py runs them

CACHE = cache_folder(Path(__file__).parents[1])
passed: dict[Path, list[NotebookNode]] = defaultdict(list)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None]:
    if not isinstance(item, IPyNbCell):
        return (yield)
    strict.check_source(item.cell)
    if item.cell.execution_count is None:
        raise strict.refusal(item.cell, "has no saved output: run `make refresh`")
    yield
    strict.check_outputs(item.cell, item.test_outputs)
    keep(item.path, nbformat.from_dict({**item.cell, "outputs": item.test_outputs}))


def keep(path: Path, cell: NotebookNode) -> None:
    """Once all its cells have passed, the build need not run a notebook again."""
    passed[path].append(cell)
    notebook = read_notebook(path)
    if len(passed[path]) == sum(
        cell.cell_type == "code" for cell in notebook.cells
    ):
        notebook.cells = passed.pop(path)
        hand_in(notebook, path.stem, CACHE)
