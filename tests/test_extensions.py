"""The source pages, the index and the side-by-side runs, on a small book of the real shape."""

import re
import shutil
import subprocess

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell
from sample_book import (
    END,
    article,
    build,
    exercise,
    figure,
    nbval,
    notebook,
    start,
    texts,
    write_book,
)
from test_publishing import needs_tex

from tools.course.kit import notebooks
from tools.pdf import typesetting as pdf
from tools.plain.book import read_book

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("extensions")]  # they share a build

DRAW = "import matplotlib.pyplot as plt\nplt.plot([0, {}])\nplt.show()"
# Each of two notebooks signs a list, and ends only once the other has: they must run together.
MEET = """import pathlib, time
with open("../{0}.txt", "a") as log:
    log.write("run")
while not pathlib.Path("../{1}.txt").exists():
    time.sleep(0.05)"""
FILLER = "\n\n".join(["A line."] * 45)
FIRST = [
    "(ch-a)=\n# Alpha\n\nRead [fields.py](../lib/levysphere/fields.py), or "
    "[the *same* file](../lib/levysphere/fields.py).",
    new_code_cell(MEET.format("a", "b")),
    f"## Early: a start\n\nQuoll.\n\n{FILLER}",
    ":::{prf:lemma}\n:label: lem-a\n\nWombat.\n\n$$\nc=d\n$$ (eq-a)\n:::",
    f"## Late\n\n{FILLER}\n\n(check-a)=\nNumbat.",
]
SECOND = [
    "(ch-b)=\n# Beta",
    new_code_cell(MEET.format("b", "a")),
    exercise("ex-b", "*Pencil.* Yak"),
]
ENTRIES = """# A comment
[ch-a]
zebra: ex-b; lem-a
émeu / late: check-a
eagle: § Early: a start; eq-a; lem-a
Fox: see zebra
[ch-b]
zebra: ch-b; see eagle
gnu: fig-extra
"""
REFERENCE = """```{eval-rst}
.. currentmodule:: levysphere
.. autoclass:: Field
   :inherited-members:

.. autofunction:: levysphere.plot.globe
.. autoclass:: levysphere.plot.Animation()
   :inherited-members:
```"""


def unnumbered(name, height):
    return notebook(
        f"# {name.title()}\n\n$$\nx={height}\n$$ (eq-{name})",
        figure(f"fig-{name}", DRAW.format(height)),
        exercise(f"ex-{name}", f"*Pencil.* See {{eq}}`eq-{name}` and {{numref}}`fig-{name}`."),
        *(start(f"ex-{name}"), "Because.", END),
    )


def configure(root, **execute):
    config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
    config["execute"].update(execute)
    (root / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


@pytest.fixture(scope="module")
def sample(tmp_path_factory, own_settings):
    """With a notebook before the first chapter, a sixth part, and a notebook in the appendix.

    Its builder has settings of their own, and has saved a notebook with another kernel's name.
    """
    appendix = f"(data-and-files)=\n## Names\n\n{REFERENCE}"
    root = write_book(tmp_path_factory.mktemp("sample"), FIRST, SECOND, appendix=appendix)
    nbformat.write(unnumbered("primer", 1), root / "book/primer.ipynb")
    extra = unnumbered("extra", 2)
    extra.metadata.kernelspec = {"name": "my-conda-env", "display_name": "Mine"}
    nbformat.write(extra, root / "book/extra.ipynb")
    (root / "book/terms.md").write_text("# Index\n\n```{subject-index} terms.txt\n```\n")
    (root / "book/terms.txt").write_text(ENTRIES, encoding="utf-8")
    toc = yaml.safe_load((root / "_toc.yml").read_text())
    toc["parts"][1]["caption"] = "VI Beyond"
    toc["parts"][2]["chapters"] += [{"file": "book/extra"}, {"file": "book/terms"}]
    toc["parts"].insert(0, {"chapters": [{"file": "book/primer"}]})
    (root / "_toc.yml").write_text(yaml.safe_dump(toc))
    configure(root, timeout=120)
    build(root, "yes", **own_settings)
    return root


def follow(page, link):
    file, _, anchor = link["href"].partition("#")
    target = article((page.parent / file).resolve() if file else page)
    return target.find(id=anchor) if anchor else target


def test_notebooks_run_side_by_side_and_once(sample):
    assert [(sample / f"{name}.txt").read_text() for name in "ab"] == ["run", "run"]


def test_errors_and_stderr_fail_the_build_and_excluded_notebooks_do_not_run(tmp_path):
    codes = [
        "import os\nassert os.path.exists('tried') or open('tried', 'w').close()",  # fails once
        "import os, sys\nif 'FAULT' in os.environ:\n    print('a complaint', file=sys.stderr)",
        "open('excluded', 'w').close()",
    ]
    root = write_book(tmp_path, *(["# Title", new_code_cell(code)] for code in codes))
    configure(root, exclude_patterns=["c3.ipynb"])
    done = build(root, "yes", check=False, FAULT="yes")
    assert done.returncode and not (root / "book/excluded").exists()
    assert re.search(r"c1\.ipynb.*AssertionError", done.stdout)
    assert re.search(r"c2\.ipynb.*stderr", done.stdout)
    build(root, "yes")  # the cache does not keep a failure whose cause has gone


def test_the_build_shows_the_run_that_nbval_has_checked(tmp_path):
    cells = [
        new_code_cell("with open('../runs.txt', 'a') as log:\n    log.write('run')"),
        figure("fig-a", DRAW.format(1)),
    ]
    cells[0].execution_count, cells[1].execution_count = 1, 2
    shown = {"text/plain": "<Figure size 640x480 with 1 Axes>"}
    cells[1].outputs = [nbformat.v4.new_output("display_data", shown)]
    root = write_book(tmp_path, ["# Title", *cells])
    assert "2 passed" in nbval(root / "book/c1.ipynb")
    build(root, "yes")
    assert (root / "runs.txt").read_text() == "run"
    assert article(root / "_build/html/book/c1.html").select("figure img")


def test_a_link_to_a_file_leads_to_its_whole_source(sample):
    page = sample / "_build/html/book/c1.html"
    links = article(page).select("a[href*='fields.py']")
    assert [link.get_text() for link in links] == ["fields.py", "the same file"]
    code = follow(page, links[0]).select_one("pre")
    assert "class" in texts(code, ".k")  # highlighted as a keyword
    for number in code.select(".linenos"):
        number.decompose()
    assert code.get_text() == (sample / "lib/levysphere/fields.py").read_text(encoding="utf-8")


def test_each_name_leads_to_its_definition(sample):
    page = sample / "_build/html/book/sources.html"
    linked = set()
    for link in article(page).select("dt a:has(.viewcode-link)"):
        name, line = link.find_parent("dt")["id"].rpartition(".")[2], follow(page, link)
        while "@" in line.get_text():
            line = line.find_next_sibling()
        assert re.search(rf"(def|class) {name}\b", line.get_text())
        linked.add(name)
    assert {"Field", "truncate", "from_grid", "globe", "save"} <= linked


def test_the_index_is_sorted_and_merged_and_its_links_hold(sample):
    page = sample / "_build/html/book/terms.html"
    assert texts(article(page), ".index-columns p") == [
        *("E", "eagle, §1.1, Lemma 1.1, (1.1)", "émeu", "late, §1.2"),
        *("F", "Fox, see zebra", "G", "gnu, Fig. 2"),
        *("Z", "zebra, Lemma 1.1, Chapter 2, Exercise 2.1, see also eagle"),
    ]
    found = {a.get_text(): follow(page, a).get_text() for a in article(page).select("p a")}
    for name, word in {"§1.1": "Quoll", "Lemma 1.1": "Wombat", "§1.2": "Numbat"}.items():
        assert word in found[name]


def test_the_kit_has_the_unnumbered_notebooks_with_the_numbers_of_the_site(sample):
    made = notebooks(read_book(sample))
    for number, name in enumerate(["primer", "extra"], 1):
        place = ["chapters/00-primer", "appendix/extra"][number - 1]
        site = article(sample / f"_build/html/book/{name}.html")
        assert texts(site, ".eqno") == [f"({number})"]
        assert texts(site, ".caption-number")[:2] == [f"Fig. {number}", f"Exercise {number}"]
        text = " ".join(cell.source for cell in made[f"student/{place}.ipynb"].cells)
        assert all(f"{s}{number}" in text for s in ("\\tag{", "**Fig. ", "**Exercise "))
        sheet = made[f"student/problems/{name}-problems.ipynb"].cells[0].source
        assert sheet.startswith(f"# Problems: {name.title()}") and "Chapter" not in sheet
    assert "(../lib/levysphere/fields.py)" in made["student/chapters/c1.ipynb"].cells[0].source


@needs_tex
def test_the_printed_index_has_the_right_pages(sample):
    assert pdf.main(sample) == 0
    assert (sample / "a.txt").read_text() == "run"
    contents = (sample / "_build/latex/book.toc").read_text(encoding="utf-8")
    chapters = re.findall(r"\{chapter\}\{(?:\\numberline \{(\d)\})?(\w+)", contents)
    assert ["".join(chapter) for chapter in chapters] == [
        *("Welcome", "Primer", "1Alpha", "2Beta", "Sources", "Extra", "Index")
    ]
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    command = ["pdftotext", sample / "_build/book.pdf", "-"]
    pages = subprocess.run(command, capture_output=True, encoding="utf-8").stdout.split("\f")
    pages = pages[next(i for i, page in enumerate(pages) if page.startswith("Welcome")) :]
    quoll, wombat, numbat, yak = (
        next(i for i, page in enumerate(pages, 1) if word in page)
        for word in ("Quoll", "Wombat", "Numbat", "Yak")
    )
    assert quoll < wombat < numbat < yak
    lines = "".join(pages).splitlines()
    assert f"eagle, {quoll}, {wombat}" in lines and f"late, {numbat}" in lines
    assert f"zebra, {wombat}, {yak}, see also eagle" in lines
    assert "Read lib/levysphere/fields.py, or the same file (lib/" in pages[quoll - 1]


def test_a_wrong_entry_or_file_fails_the_build(sample, tmp_path):
    root = shutil.copytree(sample, tmp_path / "copy")
    wrong = "[ch-a]\na: lem-none\nb: § Beta\nc: see yeti\nno colon\n[ch-none]\n"
    (root / "book/terms.txt").write_text(wrong, encoding="utf-8")
    with (root / "book/terms.md").open("a") as page:
        page.write("\n[it](../lib/levysphere/none.py)\n")
    done = build(root, "yes", check=False)
    assert done.returncode and "none.py" in done.stdout
    for line, word in enumerate(["lem-none", "Beta", "yeti", "expected", "ch-none"], 2):
        assert re.search(rf"terms\.txt:{line}: .*{word}", done.stdout)
