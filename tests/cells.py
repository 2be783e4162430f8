"""Run some cells of a notebook in a fresh process, with a line of it or of the library changed."""

import contextlib
import io
import json
import multiprocessing
import os
import pathlib
import runpy
import shutil
import sys
import tempfile
import types
import warnings
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

ROOT = pathlib.Path(__file__).parents[1]


class Plant(NamedTuple):
    """A wrong formula that a check must notice.

    ``check`` is the check's label. ``cells`` has a piece of text from each code cell that it
    needs, in order, and the last of these must fail; the imports and the parameters always run.
    ``true`` is replaced by ``wrong`` in the library's ``file``, or without one in those cells.
    ``row`` is the start of the row in "Rates at a glance", if several rows share the label.
    """

    check: str
    cells: list[str]
    true: str
    wrong: str
    file: str | None = None
    row: str = ""


class Change(NamedTuple):
    """An edit of the cell tagged "parameters". The chapter runs, or that cell says ``message``."""

    old: str
    new: str
    message: str | None = None


class Failure(NamedTuple):
    cell: int
    kinds: list[str]
    message: str


def collect(name):
    """(notebook, entry) for each entry of this list in tests/chapters/<notebook>.py."""
    for file in sorted((ROOT / "tests" / "chapters").glob("*.py")):
        (notebook,) = (ROOT / "book").glob(f"**/{file.stem}.ipynb")
        for entry in runpy.run_path(str(file)).get(name, []):
            yield notebook, entry


def code_cells(notebook):
    """The source and the tags of each code cell."""
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    return [("".join(cell["source"]), cell["metadata"].get("tags", [])) for cell in code]


def replace_once(texts, old, new):
    count = sum(text.count(old) for text in texts)
    assert count == 1, f"{old!r} occurs {count} times: bring tests/chapters up to date"
    return [text.replace(old, new) for text in texts]


def run(sources, edit=None):
    """The first Failure, or None. ``edit`` is (file, old, new) for a copy of the library."""
    context = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
    if os.name != "nt":  # load the slow imports once
        context.set_forkserver_preload(["scipy.stats", "matplotlib.pyplot", "cartopy.crs", "ducc0"])
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, context) as pool:
        library = ROOT / "lib"
        if edit:
            library = pathlib.Path(folder)
            file = shutil.copytree(ROOT / "lib/levysphere", library / "levysphere") / edit[0]
            (text,) = replace_once([file.read_text(encoding="utf-8")], *edit[1:])
            file.write_text(text, encoding="utf-8")
        return pool.submit(_execute, sources, str(library)).result()


def _execute(sources, library):
    import matplotlib.pyplot as plt

    assert "levysphere" not in sys.modules
    sys.path.insert(0, library)
    os.environ["TQDM_DISABLE"] = "1"
    warnings.simplefilter("error", RuntimeWarning)  # a NaN is no result
    plt.switch_backend("agg")
    plt.show = lambda: plt.close("all")
    main = sys.modules["__main__"] = types.ModuleType("__main__")
    for index, source in enumerate(sources):
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                exec(source, vars(main))
        except Exception as error:
            return Failure(index, [kind.__name__ for kind in type(error).__mro__], str(error))
    return None
