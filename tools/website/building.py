"""How Jupyter Book is run, for the site and for print."""

import sys
from pathlib import Path

# "no" leaves the solutions out.
SWITCH = "LEVYSPHERE_SOLUTIONS"


def jupyter_book(root: Path, *options: str) -> list[str]:
    """The command for a build in which every warning is an error."""
    # The script `jupyter-book` keeps the path of its Python, and so fails in a moved checkout.
    program = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    # --all reads every page again, so that no warning is lost. Outputs still come from the cache.
    strict = ["--all", "--warningiserror", "--nitpick", "--keep-going"]
    return [*program, "build", str(root), *strict, *options]
