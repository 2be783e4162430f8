"""The package works away from the checkout, with only the dependencies that it declares.

The test makes a virtual environment, for which pip needs its index or its cache.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from readme import example

from tools.project import ROOT

pytestmark = pytest.mark.slow

CHAPTER = next((ROOT / "book").rglob("05-*.ipynb"))
# Variables that could bring in the checkout, or a setting that a new user would not have.
FOREIGN = ("PYTHON", "PYTEST", "JUPYTER", "LEVYSPHERE", "MPLBACKEND", "GIT_")
FOREIGN += ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT")
PROBE = """
import importlib, importlib.util, pkgutil
import levysphere as ls

for module in pkgutil.walk_packages(ls.__path__, "levysphere."):
    importlib.import_module(module.name)
assert importlib.util.find_spec("shtns") is None
assert ls.transform_library() == "ducc0"
ls.plot.globe(ls.Field([0, 1, 2, 3]))
print(ls.__file__)
"""


def run(*command, cwd):
    variables = {name: x for name, x in os.environ.items() if not name.startswith(FOREIGN)}
    result = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=variables | {"PYTHONUTF8": "1", "TQDM_DISABLE": "1", "PIP_USER": "0"},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def commit(source):
    settings = ["user.name=Test", "user.email=test@example.org", "commit.gpgsign=false"]
    git = ["git", *(word for setting in settings for word in ("-c", setting))]
    for command in (["init"], ["add", "."], ["commit", "--message", "The working tree"]):
        run(*git, *command, cwd=source)


@pytest.mark.skipif(shutil.which("git") is None, reason="git is not installed")
def test_a_copy_from_a_git_url_upgrades_and_runs_the_example_and_a_chapter(tmp_path):
    source, venv, desk = tmp_path / "source", tmp_path / "venv", tmp_path / "desk"
    made = shutil.ignore_patterns(".*", "_build", "build", "*.egg-info", "__pycache__")
    shutil.copytree(ROOT, source, ignore=made)
    desk.mkdir()
    run(sys.executable, "-m", "venv", venv, cwd=desk)
    python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    # A constraint chooses the version of a package that is asked for, and installs nothing itself.
    install = [python, "-m", "pip", "install", "--no-compile", "--only-binary", ":all:"]
    install += ["--constraint", ROOT / "requirements.txt"]
    commit(source)
    run(*install, f"git+{source.as_uri()}", cwd=desk)
    (source / "lib/levysphere/news.py").touch()
    commit(source)
    run(*install, "--upgrade", f"git+{source.as_uri()}", cwd=desk)
    shutil.rmtree(source, ignore_errors=True)

    imported = Path(run(python, "-c", PROBE, cwd=desk).strip())
    assert imported.resolve().is_relative_to(venv.resolve())
    assert imported.with_name("py.typed").exists() and imported.with_name("news.py").exists()
    assert run(python, "-c", example(), cwd=desk).strip()

    # Only now, lest a dependency of nbval stand in for one that the package forgot.
    run(*install, "nbval", cwd=desk)
    notebook = shutil.copy(CHAPTER, desk)
    report = run(python, "-m", "pytest", "--nbval", "--nbval-current-env", notebook, cwd=desk)
    assert " passed" in report and " skipped" not in report
    shutil.rmtree(venv, ignore_errors=True)  # pytest would keep its hundreds of megabytes
