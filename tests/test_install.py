"""The package works away from the checkout, with only the dependencies that it declares."""

import shutil
from pathlib import Path

import pytest
from environments import new_environment, run
from readme import example

from tools.project import ROOT

pytestmark = pytest.mark.slow

CHAPTER = next((ROOT / "book").rglob("05-*.ipynb"))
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


def commit(source):
    settings = ["user.name=Test", "user.email=test@example.org", "commit.gpgsign=false"]
    git = ["git", *(word for setting in settings for word in ("-c", setting))]
    for command in (["init"], ["add", "."], ["commit", "--message", "The working tree"]):
        run(*git, *command, cwd=source)


@pytest.fixture
def python(tmp_path):
    with new_environment(tmp_path / "venv") as python:
        yield python


@pytest.mark.skipif(shutil.which("git") is None, reason="git is not installed")
def test_a_copy_from_a_git_url_upgrades_and_runs_the_example_and_a_chapter(tmp_path, python):
    source, venv, desk = tmp_path / "source", tmp_path / "venv", tmp_path / "desk"
    made = shutil.ignore_patterns(".*", "_build", "build", "my-*", "*.egg-info", "__pycache__")
    shutil.copytree(ROOT, source, ignore=made)
    desk.mkdir()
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
