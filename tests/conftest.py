"""Choose a transform library; mark the tests of the book, which `make quick` leaves out."""

import ast
import importlib.util
import os

import pytest

# A file that imports one of these at its top is about the book. Any other is about the library.
BOOK = {"browsing", "nbclient", "nbformat", "playwright", "sample_book", "sphinx", "tools"}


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


def is_about_the_book(source):
    modules = []
    for node in ast.parse(source).body:
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and [alias.name for alias in node.names] != ["ROOT"]:
            modules.append(node.module or "")
    return any(module.partition(".")[0] in BOOK for module in modules)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    files = {item.path for item in items if item.path.match("test_*.py")}
    book = {path for path in files if is_about_the_book(path.read_bytes())}
    for item in items:
        if item.path in book:
            item.add_marker(pytest.mark.book)
