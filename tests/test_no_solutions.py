"""The switch leaves no trace of a solution, and changes nothing else."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from plain import assert_no_myst
from sample_book import (
    END,
    article,
    build,
    built_site,
    exercise,
    figure,
    leaks,
    markdown_pages,
    notebook,
    project_answers,
    secrets,
    start,
    texts,
    write_book,
)

from tools.plain.solutions import in_solution, without_boxes
from tools.project import ROOT, book_notebooks

# These tests share two builds of a small book.
builds = pytest.mark.xdist_group("no solutions")
WITHOUT = ("--path-output", "_build/no-solutions")
NUMBERED = "h1, h2, .caption-number, .eqno, a.reference, .citation"
# Prose, code, what the code prints, and a figure's name and caption; and a project's answer.
SECRETS = {"quokka", "wombat", "numbat", "bilby", "dunnart"}
ANSWER = """::::{admonition} A good answer
:class: solution dropdown

:::{note}
It reads {cite:t}`lps`.
:::

It finds a dunnart.
::::"""
DRAW = "import matplotlib.pyplot as plt\nplt.plot([0, {}])\nplt.show()"
CHAPTER = [
    "# Sample\n\nSee {numref}`ex-b`, {numref}`fig-open` and {cite:t}`sato`.",
    new_code_cell("with open('../runs.txt', 'a') as log:\n    log.write('run')"),
    figure("fig-open", DRAW.format(1)),
    exercise("ex-a", "*Computer.* Find the platypus."),
    start("ex-a"),
    "It is a quokka, says {cite:t}`applebaum`.",
    new_code_cell("wombat = 'tabmun'\nprint(wombat[::-1])"),
    figure("fig-bilby", DRAW.format(-1)),
    END,
    exercise("ex-b", "*Pencil.* Repeat {numref}`ex-a`."),
]


def outside_solutions(path):
    page = article(path)
    for box in page.select("div.solution"):
        box.decompose()
    return texts(page, NUMBERED)


@pytest.mark.parametrize("path", book_notebooks(), ids=lambda path: path.stem)
def test_tags_agree_with_gates(path):
    cells = nbformat.read(path, as_version=4).cells
    tags = [cell.metadata.get("tags", []) for cell in cells]
    assert ["solution" in t for t in tags] == in_solution(cells)
    assert ["exercise" in t for t in tags] == ["{exercise}" in cell.source for cell in cells]


@pytest.mark.parametrize(
    "cells",
    [
        [start("a"), "never closed"],
        ["never opened", END],
        [start("a"), start("b"), END, END],
        [start("a") + "\n\nbeside the gate", END],
        [start("a"), END + "\n\nbeside the gate"],
        [ANSWER],
        [":::{solution} a\nwithout gates\n:::"],
    ],
)
def test_a_solution_without_clear_bounds_is_refused(cells):
    with pytest.raises(ValueError, match="solution-(start|end)"):
        in_solution(notebook(*cells).cells)


@pytest.mark.parametrize(
    "text",
    [
        ANSWER.removesuffix("::::"),
        ANSWER.replace("solution dropdown", "dropdown solution"),
        ANSWER.replace("::::", "````"),
        "- " + ANSWER.replace("\n", "\n  "),
        start("a"),
    ],
)
def test_an_answer_that_cannot_be_cut_out_is_refused(text):
    with pytest.raises(ValueError, match="must be an unindented"):
        without_boxes(text)


def test_every_answer_to_a_project_is_in_a_box():
    assert project_answers()
    for text in markdown_pages():
        assert "A good answer" not in without_boxes(text)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    """Built without solutions first, so that this build is the one that fills the cache."""
    root = write_book(
        tmp_path_factory.mktemp("sample"), CHAPTER, appendix=f"{ANSWER}\n\nAn echidna."
    )
    build(root, "no", *WITHOUT)
    build(root, "yes")
    return root


@pytest.mark.slow
@builds
def test_no_file_holds_a_solution(sample):
    full, bare = sample / "_build/html", sample / "_build/no-solutions/_build/html"
    assert leaks(full, SECRETS) == SECRETS
    assert leaks(sample / "_build/no-solutions", SECRETS) == set()
    assert [len(list(site.glob("_images/*.png"))) for site in (full, bare)] == [2, 1]
    for name in ("book/c1.html", "_sources/book/c1.ipynb"):
        assert "platypus" in (bare / name).read_text(encoding="utf-8")
    for name in ("book/sources.html", "_sources/book/sources.md"):
        assert "echidna" in (bare / name).read_text(encoding="utf-8")
    assert "platypu" in (bare / "searchindex.js").read_text(encoding="utf-8")


@pytest.mark.slow
@builds
def test_numbers_and_references_stay(sample):
    for name in ("book/c1.html", "book/sources.html"):
        expected = outside_solutions(sample / "_build/html" / name)
        assert texts(article(sample / WITHOUT[1] / "_build/html" / name), NUMBERED) == expected
    assert "Applebaum" in " ".join(expected)


@pytest.mark.slow
@builds
def test_the_two_builds_share_one_run(sample):
    assert (sample / "runs.txt").read_text() == "run"


@pytest.mark.slow
@builds
def test_the_printed_book_has_no_solution(sample):
    """Like `make pdf`, this starts from the pages that the build with solutions has read."""
    build(sample, "no", "--builder", "latex")
    assert len(list(sample.glob("_build/latex/*.png"))) == 1
    assert leaks(sample / "_build/latex", {*SECRETS, "platypus"}) == {"platypus"}


@pytest.mark.parametrize("choice, reason", [("no", "may hold solutions"), ("No", "must be")])
@pytest.mark.slow
@builds
def test_a_used_folder_or_a_misspelt_switch_is_refused(sample, choice, reason):
    done = build(sample, choice, check=False)
    assert done.returncode != 0 and reason in done.stdout


@pytest.mark.slow
def test_the_real_site(tmp_path):
    """The outputs come from the cache that `make book` has filled."""
    full, bare = built_site(), tmp_path / "_build/html"
    build(ROOT, "no", "--path-output", str(tmp_path))
    sought = secrets() | project_answers()
    assert sought and leaks(full, sought) == sought
    assert leaks(bare, sought) == set()
    download = nbformat.read(bare / "_sources/book/spectral/05-truncation.ipynb", as_version=4)
    assert_no_myst(download, "the download")
    assert "image/png" in str(download) and list(bare.glob("_downloads/*/*.whl"))
    for page in full.glob("book/**/*.html"):
        without = article(bare / page.relative_to(full))
        assert texts(without, NUMBERED) == outside_solutions(page), page.name

    # The search index holds only the stems of single words.
    def index(site):
        text = (site / "searchindex.js").read_text(encoding="utf-8")
        return set(json.loads(text[text.index("(") + 1 : -1])["terms"])

    assert index(bare) < index(full)
