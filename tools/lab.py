"""Open the book in JupyterLab.

By default it opens a working copy in my-notebooks/, which git ignores. A notebook that you have
changed or saved there is never written again.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from tools.environment import keep_pip_in_the_venv, pip_install
from tools.plain.drawn import drawn_book
from tools.plain.editions import Edition
from tools.plain.folder import as_bytes, report, write
from tools.plain.notebooks import plain_notebooks
from tools.project import ROOT, WORKING_COPY

MYST = "jupyterlab-myst==2.7.0"
EDITION = Edition(
    "folded",
    home="../../",
    advice="Start JupyterLab with `make lab` in the book's folder, which installs all that is "
    "needed. In another editor, choose the Python in the book's .venv as the kernel.",
    note="*This is your own copy: change it and run it as you like.*",
)


def write_working_copy(root: Path) -> str:
    """Returns the path of its first page."""
    book, failures = drawn_book(root)
    for failure in failures:
        print(f"{failure}, so its copy has no pictures until you run it.")
    files = {name: as_bytes(made) for name, made in plain_notebooks(book, EDITION).items()}
    report(write(files, root / WORKING_COPY), root / WORKING_COPY)
    return f"{WORKING_COPY}/{book.pages[0].place}"


def myst_extension() -> Path:
    """Where an extension that shows MyST is. It spoils plain notebooks, so it is kept apart."""
    prefix = Path(sys.prefix, MYST.replace("==", "-"))
    if not prefix.exists():
        keep_pip_in_the_venv()
        options = ["--quiet", "--no-deps", "--target", str(prefix), MYST]
        subprocess.run(pip_install(*options, python=Path(sys.executable)), check=True)
    return prefix / "share" / "jupyter"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.lab", description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--sources", action="store_true", help="open book/, to edit the book")
    choice.add_argument("--write-only", action="store_true", help="do not start JupyterLab")
    options, for_jupyterlab = parser.parse_known_args()
    # The reader keeps their own settings here, but the kernel "python3" is ours and draws inline.
    variables = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    folders = [Path(sys.prefix, "share", "jupyter")]
    try:
        if options.sources:
            folders.append(myst_extension())
        page = "book/welcome.ipynb" if options.sources else write_working_copy(ROOT)
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(f"JupyterLab was not started: {error}")
    if options.write_only:
        return 0
    variables["JUPYTER_PATH"] = os.pathsep.join(map(str, folders))
    command = [sys.executable, "-m", "jupyterlab", "--ServerApp.root_dir=.", *for_jupyterlab, page]
    with subprocess.Popen(command, cwd=ROOT, env=variables) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:  # the server gets it too, and asks whether to stop
                continue


if __name__ == "__main__":
    sys.exit(main())
