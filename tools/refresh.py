"""Re-run notebooks and save them as they are committed: with text outputs, without images.

    python -m tools.refresh [NOTEBOOK ...]

Without arguments, every notebook under book/. A notebook that fails is left as it was.
"""

import argparse
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

from tools import strict
from tools.kernel import KERNELSPEC, use_own_kernel
from tools.project import book_notebooks

# nbval compares every other kind of image, so it would miss one that had been dropped.
UNCOMPARED_IMAGES = ("image/png", "image/jpeg")
# What Jupyter writes into a cell about one run, or about one reader's view of it.
TRANSIENT_METADATA = ("execution", "ExecuteTime", "collapsed", "scrolled", "trusted")


def text_outputs(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """A cell's outputs without images, and with consecutive pieces of printed text joined."""
    kept: list[NotebookNode] = []
    for output in outputs:
        if output.output_type == "stream":
            if kept and kept[-1].output_type == "stream":
                kept[-1].text += output.text
                continue
        elif "data" in output:
            for kind in [kind for kind in output.data if kind.startswith("image/")]:
                if kind not in UNCOMPARED_IMAGES:
                    raise ValueError(f"shows {kind}: use PNG")
                del output.data[kind]
            output.metadata = {}
        kept.append(output)
    return kept


def strip(notebook: NotebookNode) -> None:
    """Remove what is heavy, and what would differ between two runs or two machines."""
    notebook.metadata.pop("widgets", None)
    notebook.metadata.kernelspec = KERNELSPEC
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        for key in TRANSIENT_METADATA:
            cell.metadata.pop(key, None)
        if cell.cell_type != "code":
            continue
        strict.check_outputs(cell, cell.outputs)
        try:
            cell.outputs = [] if strict.is_ignored(cell) else text_outputs(cell.outputs)
        except ValueError as error:
            raise strict.refusal(cell, str(error)) from None


def refresh(path: Path) -> str | None:
    """Run one notebook and save it. If that fails, save nothing and return the reason."""
    try:
        before = path.read_text(encoding="utf-8")
        notebook = nbformat.reads(before, as_version=4)
        for cell in notebook.cells:
            if cell.cell_type == "code":
                strict.check_source(cell)
        NotebookClient(
            notebook,
            kernel_name="python3",
            record_timing=False,
            resources={"metadata": {"path": str(path.parent)}},
        ).execute()
        strip(notebook)
        if path.read_text(encoding="utf-8") != before:
            return "it was edited while it ran"
    except (CellExecutionError, DeadKernelError, OSError, ValueError) as error:
        return re.sub(r"\x1b\[[0-9;]*m", "", str(error))  # IPython colours its tracebacks
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all under book/")
    paths = parser.parse_args().notebooks or book_notebooks()
    use_own_kernel()
    failed = False
    with ProcessPoolExecutor(max_workers=2) as pool:
        for path, reason in zip(paths, pool.map(refresh, paths)):
            if reason is None:
                print(f"refreshed {path}", flush=True)
            else:
                print(f"FAILED, left untouched: {path}: {reason}", file=sys.stderr, flush=True)
                failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
