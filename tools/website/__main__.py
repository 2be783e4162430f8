"""Run the notebooks and render the site:  python -m tools.website

It goes into _build/html, or with LEVYSPHERE_SOLUTIONS=no into _build/no-solutions/_build/html.
"""

import os
import shutil
import subprocess
import sys

from tools.project import ROOT
from tools.website.building import SWITCH, jupyter_book


def main() -> int:
    options = []
    if os.environ.get(SWITCH) == "no":
        folder = ROOT / "_build" / "no-solutions"
        shutil.rmtree(folder, ignore_errors=True)
        options = ["--path-output", str(folder)]
    return subprocess.run(jupyter_book(ROOT, *options)).returncode


if __name__ == "__main__":
    sys.exit(main())
