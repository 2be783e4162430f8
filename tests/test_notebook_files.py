"""The notebooks are saved in the form in which nbval checks them and the book shows them."""

import re

import nbformat
import pytest
import yaml

from tools.project import ROOT, book_notebooks

each_notebook = pytest.mark.parametrize("path", book_notebooks(), ids=lambda path: path.stem)


def code_cells(path):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]


def test_the_table_of_contents_lists_exactly_the_notebooks():
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    pages = [toc["root"], *(page["file"] for part in toc["parts"] for page in part["chapters"])]
    listed = {(ROOT / page).with_suffix(".ipynb") for page in pages}
    assert set(book_notebooks()) == {p for p in listed if not p.with_suffix(".md").exists()}


@each_notebook
def test_no_image_is_saved(path):
    images = re.findall(r'"image/[\w+]+":|data:image/', path.read_text(encoding="utf-8"))
    assert not images, "run `make refresh`"


@each_notebook
def test_every_code_cell_has_been_run(path):
    """nbval does not compare the outputs of a cell that has no execution count."""
    counts = [cell.execution_count for cell in code_cells(path)]
    assert counts == list(range(1, len(counts) + 1)), "remove empty cells and run `make refresh`"


@each_notebook
def test_every_figure_has_a_caption_and_alt_text(path):
    for cell in code_cells(path):
        shown = [output.get("data", {}).get("text/plain", "") for output in cell.outputs]
        if any(text.startswith("<Figure") for text in shown):
            options = cell.metadata.get("mystnb", {})
            assert options.get("figure", {}).get("caption"), f"no caption:\n{cell.source}"
            assert options.get("image", {}).get("alt"), f"no alt text:\n{cell.source}"
