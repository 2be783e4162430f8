"""The plain edition: its markup, numbers, links, pictures, folds and first cell."""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import yaml
from browsing import chromium
from bs4 import BeautifulSoup
from markdown_it.renderer import RendererHTML
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.mdit import create_md_parser
from nbformat.v4 import new_code_cell
from plain import FIRST, assert_links_hold, assert_no_myst, markdown, program, rendered
from sample_book import (
    END,
    article,
    built_site,
    exercise,
    letters,
    secrets,
    start,
    texts,
    write_book,
)

from tools import lab
from tools.plain.book import read_book
from tools.plain.drawn import book_with_outputs
from tools.plain.editions import Edition
from tools.plain.first_cell import first_cell
from tools.plain.notebooks import plain_notebook, plain_notebooks
from tools.project import ROOT, WORKING_COPY
from tools.wheel import version, wheel_name

BESIDE, ALONE = Edition("removed", home="../"), Edition("folded")
KATEX = Path("/usr/share/javascript/katex/katex.js")


def second_chapter(root, cells, edition):
    book = read_book(write_book(root, FIRST, ["# Beta", *cells]))
    return plain_notebook(book, book.pages[2], edition)


@pytest.fixture(scope="module")
def book():
    built_site()
    return book_with_outputs(ROOT)


@pytest.fixture(scope="module")
def working_copy(book):
    made = plain_notebooks(book, lab.EDITION)
    return {ROOT / WORKING_COPY / place: notebook for place, notebook in made.items()}


@pytest.fixture(scope="module")
def downloads(book):
    """For each notebook of the book, what its page's download button leads to."""
    found = {}
    for page in (page for page in book.pages if page.path.suffix == ".ipynb"):
        file = built_site() / page.path.relative_to(ROOT).with_suffix(".html")
        button = r'<a href="([^"]+\.ipynb)"[^>]*download-source-button'
        (address,) = re.findall(button, file.read_text(encoding="utf-8"))
        found[page] = nbformat.read(file.parent / address, as_version=4)
    return found


@pytest.mark.parametrize(
    "source, beside, alone",
    [
        (
            "{prf:ref}`lem-a`",
            "[Lemma 1.2](c1.ipynb#lem-a) in §1.1",
            "Lemma 1.2 in §1.1 of Chapter 1",
        ),
        ("{eq}`eq-c`", "[(1.2)](c1.ipynb#eq-c) in §1.1", "(1.2) in §1.1 of Chapter 1"),
        ("{numref}`Chapter %s <ch-a>`", "[Chapter 1](c1.ipynb#ch-a)", "Chapter 1"),
        ("{ref}`ch-a`", "[Alpha](c1.ipynb#ch-a)", "*Alpha* (Chapter 1)"),
        ("{ref}`a check <here>`", "[a check](c1.ipynb#here) (§1.1)", "a check (§1.1 of Chapter 1)"),
        ("{doc}`c1`", "[Alpha](c1.ipynb)", "*Alpha* (Chapter 1)"),
        ("{ref}`sources`", "*Sources* (in the book)", None),
        ("[it](sources.md)", "it (in the book's *Sources*)", None),
        ("[`it`](../lib/levysphere/fields.py)", "[`it`](../lib/levysphere/fields.py)", "`it`"),
        (
            "[fields.py](../lib/levysphere/fields.py)",
            "[fields.py](../lib/levysphere/fields.py)",
            "`levysphere/fields.py`",
        ),
        ("`{eq}` and $f[x](y)$", "`{eq}` and $f[x](y)$", None),
        ("the $n\n+1$st", "the $n +1$&#8288;st", None),
        (":::{note}\n$$x$$\n:::", "> **Note.**\n>\n> $$x$$", None),
        ("A term\n: Its meaning.", "**A term.** Its meaning.", None),
    ],
)
def test_markup_becomes_plain(tmp_path, source, beside, alone):
    book = read_book(write_book(tmp_path, FIRST, ["# Beta", source]))
    assert plain_notebook(book, book.pages[2], BESIDE).cells[1].source == beside
    assert plain_notebook(book, book.pages[2], ALONE).cells[1].source == (alone or beside)


@pytest.mark.parametrize(
    "cells, reason",
    [
        (["{term}`x`"], "unknown role"),
        ([":::{tab-set}\n:::"], "unknown directive"),
        ([":::{prf:lemma}\n:nonumber:\n:::"], "unknown option"),
        ([":::{note}\nopen"], "not closed"),
        (["A note[^1]."], "unknown markup"),
        (["[x][y]\n\n[y]: c1.ipynb"], "unknown markup"),
        (['[x](c1.ipynb "A title")'], "unknown markup"),
        ([new_code_cell("import pandas")], "no oldest version of pandas"),
        (["% a comment"], "unknown markup"),
        (["\\begin{equation}x\\end{equation}"], "unknown markup"),
        (["{eq}`eq-none`"], "nothing has the label"),
        (["{eq}`lem-a`"], "no name"),
        (["{ref}`here`"], "no name"),
        (["[x](none.ipynb)"], "no page"),
        (["[x](../lib/levysphere/none.py)"], "no page"),
        (["{cite:t}`nobody`"], "no entry"),
        (["(here)=\nAgain."], "is taken"),
        ([exercise("x", "Think.")], "neither"),
        (["{eq}`s`", exercise("x", "*Pencil.*"), start("x"), "$$1$$ (s)", END], "in a solution"),
    ],
)
def test_what_has_no_plain_form_is_an_error(tmp_path, cells, reason):
    with pytest.raises(ValueError, match=f"c2.ipynb: .*{reason}"):
        second_chapter(tmp_path, cells, Edition("removed"))


def test_the_blocks_are_those_of_myst(book):
    extensions = yaml.safe_load((ROOT / "_config.yml").read_bytes())["parse"]
    config = MdParserConfig(enable_extensions=set(extensions["myst_enable_extensions"]))
    parser = create_md_parser(config, RendererHTML)
    kinds = {"heading_open": "heading", "myst_target": "target", "math_block": "math"}
    kinds |= {"math_block_label": "math", "fence": "code", "colon_fence": "code"}
    cells = [c for page in book.pages if page.path.suffix == ".ipynb" for c in page.cells]
    for cell in (cell for cell in cells if cell.node.cell_type == "markdown"):
        theirs = [
            token.info.partition("}")[0].strip("{ ").removeprefix("prf:")
            if token.info.startswith("{")
            else kinds[token.type]
            for token in parser.parse(cell.node.source)
            if token.type in kinds
        ]
        assert [b.kind for b in cell.blocks if b.kind != "text"] == theirs, cell.node.source


def test_numbers_references_and_citations_are_those_of_sphinx(book):
    outside = tuple(f"{page.path.stem}.html" for page in book.pages if not page.place)
    for page in (page for page in book.pages if page.path.suffix == ".ipynb"):
        site = article(built_site() / page.path.relative_to(ROOT).with_suffix(".html"))
        made = plain_notebook(book, page, Edition("shown", home="../"))
        ours, source = rendered(made), markdown(made)

        numbered = re.compile(r"(?!Solution|Proof)[A-Z][a-z]+\.? [\d.]+")
        titles = [text for text in texts(ours, "strong") if numbered.fullmatch(text)]
        assert titles == [
            text for text in texts(site, ".caption-number") if numbered.fullmatch(text)
        ], page.path.name
        tags = [f"({number})" for number in re.findall(r"\\tag\{(.*?)\}", source)]
        assert tags == texts(site, ".eqno"), page.path.name
        sections = [text.split()[0] for text in texts(ours, "h1, h2, h3") if text[0].isdigit()]
        assert sections == texts(site, ".section-number"), page.path.name

        plain = re.sub(r"\s+", " ", ours.get_text())
        for citation in site.select(".bibtex-citation"):
            assert " ".join(citation.get_text().split()) in plain
            for link in citation.select("a"):
                assert " ".join(link["title"].split()) in plain
        for box in site.select(".solution > .admonition-title, .bibtex-citation, .toctree-wrapper"):
            box.decompose()
        for title in ours.select("strong:-soup-contains('Solution to')"):
            title.decompose()
        for element in [*site.select(".math"), *ours.select(".math")]:
            element.decompose()
        expected = [
            " ".join(link.get_text().split())
            for link in site.select("a.reference.internal")
            if link["href"].partition("#")[0].rpartition("/")[2] not in outside
        ]
        links = texts(ours, "a[href]:not([href^=http], [href^='#cite-'])")
        assert links == expected, page.path.name


def test_the_reference_has_every_entry_of_the_site(working_copy):
    page = rendered(working_copy[ROOT / WORKING_COPY / "appendix/library.ipynb"])
    ours = {text.partition("(")[0] for text in texts(page, "h3 code, strong code")}
    site = article(built_site() / "book/appendix/library.html")
    theirs = {
        re.sub(r"^levysphere\.((plot|kernels|mlmc)\.)?", "", x["id"]) for x in site.select("dt[id]")
    }
    assert len(theirs) > 100 and ours == theirs


def test_no_myst_is_left(downloads, working_copy):
    for name, page in [*downloads.items(), *working_copy.items()]:
        nbformat.validate(page)
        assert_no_myst(page, name)


def test_no_link_is_dead(downloads, working_copy, tmp_path):
    assert_links_hold(working_copy, ROOT)
    for page in downloads.values():
        assert_links_hold({tmp_path / "alone.ipynb": page}, tmp_path)


def test_with_an_address_the_links_lead_to_the_site(book, monkeypatch):
    monkeypatch.setattr(book, "site", "https://example.org/book")
    pages = [page for page in book.pages if page.path.suffix == ".ipynb"]
    text = "".join(markdown(plain_notebook(book, page, ALONE)) for page in pages)
    links = set(re.findall(r"\(https://example\.org/book/([^#)]+)#?([^)]*)\)", text))
    assert len(links) > 100
    for file, anchor in links:
        html = (built_site() / file).read_text(encoding="utf-8")
        assert not anchor or f'id="{anchor}"' in html, (file, anchor)


def test_a_download_has_the_pictures_of_its_page(downloads):
    for page, notebook in downloads.items():
        site = article(built_site() / page.path.relative_to(ROOT).with_suffix(".html"))
        expected = sorted(letters(image["alt"]) for image in site.select(".cell_output img"))
        outputs = [o.get("data", {}) for cell in notebook.cells for o in cell.get("outputs", [])]
        shown = "".join(data["text/html"] for data in outputs if "image/png" in data)
        alts = [image["alt"] for image in BeautifulSoup(shown, "html.parser").select("img")]
        alts += [image["alt"] for image in rendered(notebook).select("img")]
        assert sorted(map(letters, alts)) == expected, page.path.name
        for cell in notebook.cells:
            assert re.findall(r"\(attachment:(.*?)\)", cell.source) == list(
                cell.get("attachments", [])
            )


def test_every_solution_is_folded_and_run_all_does_not_run_it(downloads):
    sought, inside, outside = secrets(), [], []
    for page, notebook in downloads.items():
        open_code = [
            c.node.source for c in page.cells if c.node.cell_type == "code" and not c.solution
        ]
        assert list(program(notebook)) == open_code
        for cell in notebook.cells:
            is_fold = re.fullmatch(r"<details>\n.*</details>", cell.source, re.DOTALL)
            (inside if is_fold else outside).append(letters(cell.source))
    inside, outside = " ".join(inside), " ".join(outside)
    assert not [piece for piece in sought if piece in outside]
    assert sum(piece in inside for piece in sought) > 0.9 * len(sought)  # tables change their form


def test_katex_sets_every_formula(working_copy):
    """KaTeX, which VS Code uses, knows fewer commands than MathJax."""
    if not KATEX.exists() and os.environ.get("CI") != "true":
        pytest.skip("libjs-katex is not installed")
    found = [x for page in working_copy.values() for x in rendered(page).select(".math")]
    formulas = [(x.get_text(), "block" in x["class"]) for x in found]
    failures = """formulas => formulas.flatMap(([tex, displayMode]) => {
        try { katex.renderToString(tex, {displayMode}); return []; } catch { return [tex]; }
    })"""
    with chromium() as browser:
        page = browser.new_page()
        page.set_content("<!DOCTYPE html>")
        page.add_script_tag(path=KATEX)
        assert page.evaluate(failures, [*formulas, (r"\mbox{x", False)]) == [r"\mbox{x"]
    assert len(formulas) > 5000


def test_the_first_code_cell_asks_for_what_the_notebook_imports(downloads):
    for page, notebook in downloads.items():
        check = next(cell for cell in notebook.cells if cell.cell_type == "code").source
        for name, stems in [("distributed", "13"), ("xarray", "14"), ("netCDF4", "14")]:
            assert (f'"{name}": ' in check) == page.path.stem.startswith(stems)
        assert '"levysphere": ' in check
        exec(check, {})


@pytest.mark.parametrize(
    ("installed", "complaint"),
    [(None, "is missing"), ("0.1.0", "0.1.0 is too old"), (version(), None), ("0.10.0", None)],
)
def test_the_first_cell_says_what_to_install(tmp_path, installed, complaint):
    source = "raise ImportError('No module')" if installed is None else ""
    (tmp_path / "levysphere.py").write_text(source)
    (tmp_path / "levysphere-1.dist-info").mkdir()
    (tmp_path / "levysphere-1.dist-info/METADATA").write_text(f"Version: {installed}\n")
    check = first_cell(["from levysphere import plot"], "Run pip install {packages}").source
    done = subprocess.run(
        [sys.executable, "-c", check], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout == "" and bool(done.returncode) == bool(complaint)
    if complaint:
        assert f"levysphere {complaint}" in done.stderr and wheel_name() in done.stderr
