"""Small books, the built real one, and a search for the solutions in what is built."""

import html
import json
import os
import re
import shutil
import subprocess
import sys

import nbformat
import yaml
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.kernel import KERNELSPEC
from tools.plain.solutions import BOX, in_solution, without_boxes
from tools.project import ROOT, book_notebooks
from tools.website.building import SWITCH, jupyter_book

END = ":::{solution-end}\n:::"


def start(label):
    return f":::{{solution-start}} {label}\n:class: dropdown\n:::"


def exercise(label, text):
    return f":::{{exercise}} A task\n:label: {label}\n\n{text}\n:::"


def figure(name, code):
    options = {"figure": {"caption": f"Caption of {name}.", "name": name}, "image": {"alt": name}}
    return new_code_cell(code, metadata={"mystnb": options})


def notebook(*cells):
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    return new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC})


def write_book(root, *chapters, appendix=""):
    """A book with the real one's settings. Each chapter is a list of cells."""
    copy_settings(root)
    nbformat.write(notebook("# Welcome"), root / "book/welcome.ipynb")
    for number, cells in enumerate(chapters, 1):
        nbformat.write(notebook(*cells), root / f"book/c{number}.ipynb")
    appendix = f"(sources)=\n# Sources\n\n{appendix}\n\n:::{{bibliography}}\n:::\n"
    (root / "book/sources.md").write_text(appendix, encoding="utf-8")
    parts = [
        {"caption": f"Part {n}", "numbered": 2, "chapters": [{"file": f"book/c{n}"}]}
        for n in range(1, len(chapters) + 1)
    ]
    parts.append({"caption": "Appendix", "chapters": [{"file": "book/sources"}]})
    toc = {"format": "jb-book", "root": "book/welcome", "parts": parts}
    (root / "_toc.yml").write_text(yaml.safe_dump(toc), encoding="utf-8")
    return root


def copy_settings(root):
    for name in ("tools", "lib", "book/_static"):
        shutil.copytree(ROOT / name, root / name, ignore=shutil.ignore_patterns("__pycache__"))
    packaging = ["pyproject.toml", "setup.py", "requirements.txt"]
    for name in (*packaging, "_config.yml", "book/references.bib", "book/conftest.py"):
        shutil.copy(ROOT / name, root / name)


def build(root, solutions, *options, check=True, **variables):
    """Run Jupyter Book as the Makefile does."""
    done = subprocess.run(
        jupyter_book(root, "--quiet", *options),
        cwd=root,
        env={**os.environ, SWITCH: solutions, **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )
    assert not (check and done.returncode), done.stdout[-5000:]
    return done


def nbval(path, **variables):
    """Its report on a notebook of a small book."""
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", path]
    options = {"capture_output": True, "encoding": "utf-8"}
    return subprocess.run(
        command, cwd=path.parents[1], env=os.environ | variables, **options
    ).stdout


def built_site():
    site = ROOT / "_build" / "html"
    assert (site / "index.html").is_file(), "run `make book` first"
    return site


def article(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").select_one("article")


def texts(page, selector):
    return [" ".join(found.get_text().split()).rstrip("#") for found in page.select(selector)]


def strings(value):
    if isinstance(value, dict):
        value = list(value.values())
    return "".join(map(strings, value)) if isinstance(value, list) else f"{value} "


def letters(text):
    """What is left of a text in any format: its letters and digits."""
    return re.sub(r"[^a-z0-9]", "", text.lower())


def readable(path):
    """The letters of a file, with the markup that could interrupt a sentence taken out."""
    text = path.read_bytes().decode("utf-8", errors="ignore")
    if path.suffix == ".ipynb":
        text = re.sub(r"[A-Za-z0-9+/]{1000,}", "", strings(json.loads(text)))  # without pictures
    if path.suffix == ".html":
        text += html.unescape(re.sub(r"<[^>]*>", "", text))
    return letters(text)


def pieces(cell):
    """The lines of a cell and of what it prints, cut where a reference will be filled in."""
    printed = [
        strings(output.get("text", output.get("data", {}).get("text/plain", "")))
        for output in cell.get("outputs", [])
    ]
    text = "\n".join([cell.source, *printed])
    cuts = r"\n|\. |\{[\w:]+\}`[^`]*`|\]\([^\s)]+\)"
    return {letters(piece) for piece in re.split(cuts, text)}


def markdown_pages():
    return [path.read_text(encoding="utf-8") for path in (ROOT / "book/appendix").glob("*.md")]


def project_answers():
    """The sentences of the answers on the real Markdown pages."""
    boxes = [box[0].split("\n", 2)[2] for text in markdown_pages() for box in BOX.finditer(text)]
    return {piece for box in boxes for piece in pieces(new_markdown_cell(box)) if len(piece) >= 40}


def secrets():
    """Pieces of the real solutions that the book's other sources do not contain."""
    found, public = set(), []
    for path in book_notebooks():
        cells = nbformat.read(path, as_version=4).cells
        for cell, hidden in zip(cells, in_solution(cells)):
            if not hidden:
                public.append(letters(strings(cell)))
            elif "{solution-" not in cell.source:
                found |= pieces(cell)
    public += [letters(without_boxes(text)) for text in markdown_pages()]
    public += map(readable, (ROOT / "lib").rglob("*.py"))
    everything = " ".join(public)
    return {piece for piece in found if len(piece) >= 20 and piece not in everything}


def leaks(folder, sought):
    """Those of the `sought` letters that are in some file of a folder."""
    everything = " ".join(readable(path) for path in folder.rglob("*") if path.is_file())
    return {piece for piece in sought if piece in everything}
