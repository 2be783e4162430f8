"""Choose a transform library; mark the tests of the book, which `make quick` leaves out."""

import ast
import importlib.util
import os

import pytest

from tools.kernel import ignore_user_settings, share_cores

ignore_user_settings()
if workers := os.environ.get("PYTEST_XDIST_WORKER_COUNT"):
    share_cores(int(workers))

# A file that imports one of these at its top is about the book. Any other is about the library.
BOOK = ("browsing", "nbformat", "sample_book", "tools.assignments", "tools.course")


@pytest.fixture
def with_shtns(monkeypatch):
    if importlib.util.find_spec("shtns") is None:
        if os.environ.get("CI") == "true":
            pytest.fail("SHTns must be installed when CI is true")
        pytest.skip("SHTns is not installed")
    monkeypatch.setenv("LEVYSPHERE_TRANSFORMS", "shtns")


@pytest.fixture(params=["ducc0", "shtns"])
def library(request, monkeypatch):
    if request.param == "shtns":
        request.getfixturevalue("with_shtns")
    monkeypatch.setenv("LEVYSPHERE_TRANSFORMS", request.param)
    return request.param


@pytest.fixture(scope="session")
def own_settings(tmp_path_factory):
    """The variables of a reader who has set up everything in a way that would fail a notebook."""
    folder = tmp_path_factory.mktemp("settings")
    files = {
        "matplotlibrc": "font.family: No Such Font\nfigure.figsize: 3, 2",
        "profile_default/ipython_config.py": "c.InlineBackend.figure_formats = ['svg']\n"
        "c.InteractiveShell.ast_node_interactivity = 'all'",
        "kernels/python3/kernel.json": '{"argv": ["no-such-python"], "display_name": "Other"}',
        "startup.py": "print = None",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return dict.fromkeys(["MATPLOTLIBRC", "IPYTHONDIR", "JUPYTER_PATH"], str(folder)) | {
        "PYTHONSTARTUP": str(folder / "startup.py"),
        "PYTHONOPTIMIZE": "1",
        "MPLBACKEND": "agg",
    }


def is_about_the_book(source):
    modules = []
    for node in ast.parse(source).body:
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules.append(node.module or "")
    return any(module.startswith(BOOK) for module in modules)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    files = {item.path for item in items if item.path.match("test_*.py")}
    book = {path for path in files if is_about_the_book(path.read_bytes())}
    for item in items:
        if item.path in book:
            item.add_marker(pytest.mark.book)
