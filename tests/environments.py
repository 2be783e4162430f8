"""New virtual environments away from the checkout. pip needs its index or its cache."""

import contextlib
import os
import shutil
import subprocess
import sys

# Variables that could bring in the checkout, or a setting that a new user would not have.
FOREIGN = ("PYTHON", "PYTEST", "JUPYTER", "LEVYSPHERE", "MPLBACKEND", "GIT_")
FOREIGN += ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT")
OWN = {"PYTHONUTF8": "1", "TQDM_DISABLE": "1", "PIP_USER": "0", "CC": "no-compiler"}


def run(*command, cwd, fails=False):
    """What a command has printed, on stderr if it is meant to fail."""
    variables = {name: x for name, x in os.environ.items() if not name.startswith(FOREIGN)}
    variables["JUPYTER_DATA_DIR"] = str(cwd / ".jupyter")  # without the user's kernels
    result = subprocess.run(
        list(map(str, command)), cwd=cwd, env=variables | OWN, capture_output=True, encoding="utf-8"
    )
    assert bool(result.returncode) == fails, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stderr if fails else result.stdout


@contextlib.contextmanager
def new_environment(folder):
    """Yields its Python."""
    run(sys.executable, "-m", "venv", folder, cwd=folder.parent)
    try:
        yield folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    finally:
        shutil.rmtree(folder, ignore_errors=True)  # pytest would keep its hundreds of megabytes
