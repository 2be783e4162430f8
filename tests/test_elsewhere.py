"""A downloaded chapter and the student's zip run on a machine that has no checkout."""

import re
import shutil
import zipfile
from pathlib import Path
from urllib.parse import unquote, urljoin
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from browsing import serve
from bs4 import BeautifulSoup
from environments import new_environment, run
from plain import program
from sample_book import built_site

from tools.course.__main__ import write_kit
from tools.project import ROOT

pytestmark = pytest.mark.slow

# Runs notebooks in their own folders, and saves them.
EXECUTE = """
import pathlib, sys, nbclient, nbformat
for path in map(pathlib.Path, sys.argv[1:]):
    print("running", path, file=sys.stderr)
    notebook = nbformat.read(path, 4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": path.parent}}).execute()
    nbformat.write(notebook, path)
"""


def download(page, selector, folder):
    """Follow a link of a served page, as a browser would."""
    fetch = build_opener(ProxyHandler({})).open
    address = urljoin(page, BeautifulSoup(fetch(page), "html.parser").select_one(selector)["href"])
    file = folder / unquote(address.rpartition("/")[2])
    file.write_bytes(fetch(address).read())
    return file


def pictures(path):
    outputs = [o for cell in nbformat.read(path, 4).cells for o in cell.get("outputs", [])]
    assert not [output.text for output in outputs if output.get("name") == "stderr"], path.name
    return sum("image/png" in output.get("data", {}) for output in outputs)


def test_a_download_says_what_to_install_and_then_runs(tmp_path):
    desk = tmp_path / "My Downloads"
    desk.mkdir()
    with serve(built_site()) as (site, _):
        chapter = download(f"{site}book/further/14-data.html", "a.btn-download-source-button", desk)
        download(f"{site}book/appendix/running.html", "article a[href$='.whl']", desk)
    before = pictures(chapter)
    with new_environment(tmp_path / "venv") as python:
        run(
            python, "-m", "pip", "install", "--only-binary=:all:", "ipykernel", "nbclient", cwd=desk
        )
        complaint = run(python, "-c", EXECUTE, chapter, cwd=desk, fails=True)
        assert "levysphere is missing" in complaint and "xarray is missing" in complaint

        advice = re.findall(r"^ +(%pip install .*\")$", complaint, re.MULTILINE)[-1]
        cells = [nbformat.v4.new_code_cell(advice)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), desk / "install.ipynb")
        run(python, "-c", EXECUTE, "install.ipynb", cwd=desk)
        run(python, "-c", EXECUTE, chapter, cwd=desk)
    assert pictures(chapter) == before > 0


def test_every_notebook_of_the_students_zip_runs(tmp_path):
    write_kit(ROOT, tmp_path / "course", force=False)
    with zipfile.ZipFile(tmp_path / "course/student.zip") as archive:
        archive.extractall(tmp_path / "My Courses")
    shutil.rmtree(tmp_path / "course")
    (desk,) = (tmp_path / "My Courses").iterdir()
    paths = [path for path in sorted(desk.rglob("*.ipynb")) if program(nbformat.read(path, 4))]
    chapters = {path: pictures(path) for path in paths if path.parent.name == "chapters"}
    assert len(chapters) == 20 and len(paths) > 30

    with new_environment(tmp_path / "venv") as python:
        run(python, "-m", "pip", "install", "-r", "requirements.txt", cwd=desk)
        installed = run(python, "-m", "pip", "list", "--format=freeze", cwd=desk).lower()
        assert not re.search(
            "sphinx|myst|jupyter.book|pytest|nbval|ruff|mypy|playwright", installed
        )
        run(python, "-m", "jupyterlab", "--version", cwd=desk)
        run(python, "-c", EXECUTE, *paths, cwd=desk)
        assert {path: pictures(path) for path in paths}.items() >= chapters.items()

        run(python, "-m", "pip", "install", "--editable", "lib", cwd=desk)
        imported = run(python, "-c", "import levysphere; print(levysphere.__file__)", cwd=desk)
        assert desk.resolve() in Path(imported.strip()).resolve().parents
