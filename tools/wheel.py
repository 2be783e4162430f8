"""The library as a wheel, which the site and the course carry."""

import functools
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.project import PACKAGE, ROOT, WHEEL

BUILD = "from setuptools import build_meta; build_meta.build_wheel('dist')"


@functools.cache
def version() -> str:
    return runpy.run_path(str(ROOT / "setup.py"))["version"]()


def wheel_name() -> str:
    return WHEEL.replace("VERSION", version())


def wheel() -> Path:
    """Its file, which is built once for each version."""
    target = ROOT / "_build" / "wheel" / wheel_name()
    if target.exists():
        return target
    target.parent.mkdir(parents=True, exist_ok=True)
    # In a copy: setuptools would pack the files that an earlier build has left.
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        shutil.copytree(ROOT / PACKAGE, Path(folder, PACKAGE))
        for name in ("pyproject.toml", "setup.py", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, folder)
        Path(folder, "PKG-INFO").write_text(f"Version: {version()}\n")
        variables = os.environ | {"SOURCE_DATE_EPOCH": "1700000000"}  # the same bytes each time
        command = [sys.executable, "-c", BUILD]
        done = subprocess.run(command, cwd=folder, env=variables, capture_output=True)
        if done.returncode:
            raise OSError(f"the wheel did not build:\n{done.stderr.decode(errors='replace')}")
        Path(folder, "dist", target.name).replace(target)
    return target
