"""The kernel that runs the notebooks: this interpreter, with none of its user's settings."""

import atexit
import functools
import os
import shutil
import sys
import tempfile
from pathlib import Path

KERNELSPEC = {"display_name": "Python 3", "language": "python", "name": "python3"}
# Each changes what a cell shows. PYTHONOPTIMIZE would even switch its assertions off.
PERSONAL = ("MPLBACKEND", "PYTHONOPTIMIZE", "PYTHONSTARTUP", "PYTHONWARNINGS")


@functools.cache
def empty_settings() -> Path:
    """A folder with an empty matplotlibrc, which lasts as long as this process."""
    folder = Path(tempfile.mkdtemp(prefix="levysphere-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    (folder / "matplotlibrc").touch()
    return folder


def ignore_user_settings() -> None:
    """For every program that this one starts, and for Matplotlib if it is not yet imported."""
    for name in PERSONAL:
        os.environ.pop(name, None)
    os.environ["MATPLOTLIBRC"] = str(empty_settings() / "matplotlibrc")
    os.environ["IPYTHONDIR"] = str(empty_settings())
    os.environ["JUPYTER_CONFIG_DIR"] = str(empty_settings())
    os.environ["JUPYTER_PATH"] = str(Path(sys.prefix, "share", "jupyter"))


def use_own_kernel() -> None:
    """Make "python3" mean this interpreter with inline figures and no progress bars."""
    ignore_user_settings()
    os.environ["TQDM_DISABLE"] = "1"


def share_cores(processes: int) -> None:
    """Or the threads of each process would spin on the cores that the others need."""
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, str(max(1, (os.cpu_count() or 1) // processes)))
