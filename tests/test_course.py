"""The course kit: its numbers, its links, what students get, and that it runs."""

import re
from concurrent.futures import ProcessPoolExecutor

import nbformat
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell
from sample_book import (
    END,
    article,
    built_site,
    exercise,
    leaks,
    notebook,
    secrets,
    start,
    texts,
    write_book,
)

from tools.course.notebooks import kit, library
from tools.course.setup_code import setup_code
from tools.kernel import use_own_kernel
from tools.plain.book import read_book
from tools.plain.folder import strangers, write
from tools.project import ROOT
from tools.refresh import text_outputs

FIRST = [
    "(ch-a)=\n# Alpha\n\n## One",
    "(here)=\nWe have\n\n$$\na=b,\n$$ (eq-a)\n\nwhere $b=1$.\n\nNext.",
    ":::{prf:assumption} Small\n:label: ass-a\n\nLet $b<2$.\n:::",
    ":::{prf:lemma}\n:label: lem-a\n\nBy {prf:ref}`ass-a`,\n\n$$\nc\n=d\n$$ (eq-c)\n:::",
    ":::{prf:proof}\n:class: dropdown\nObvious.\n:::",
]


def markdown(page):
    return "\n\n".join(cell.source for cell in page.cells if cell.cell_type == "markdown")


def rendered(page):
    """As a front end that knows nothing of MyST shows it."""
    parser = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)
    return BeautifulSoup(parser.render(markdown(page)), "html.parser")


def small_kit(root, *cells):
    return kit(read_book(write_book(root, FIRST, ["# Beta", *cells])))


@pytest.fixture(scope="module")
def book():
    return read_book(ROOT)


@pytest.fixture(scope="module")
def notebooks(book):
    return kit(book)


@pytest.fixture(scope="module")
def folder(book, notebooks, tmp_path_factory):
    path = tmp_path_factory.mktemp("course")
    write({**notebooks, **library(book)}, path)
    return path


def test_students_get_no_solution(folder):
    sought = secrets()
    assert sought
    for part in ("instructor/chapters", "instructor/solutions"):
        assert leaks(folder / part, sought) == sought
    assert leaks(folder / "student", sought) == set()


def test_each_exercise_has_a_cell_for_its_answer(book, notebooks):
    for page in (page for page in book.pages if page.number):
        source = markdown(nbformat.read(page.path, as_version=4))
        kinds = re.findall(r"^\*(Pencil|Computer),", source, re.MULTILINE)
        expected = [{"Pencil": "markdown", "Computer": "code"}[kind] for kind in kinds]
        assert len(expected) == source.count("{exercise}")
        names = [f"chapters/{page.path.stem}", f"problems/{page.path.stem}-problems"]
        for name in names if expected else []:
            cells = notebooks[f"student/{name}.ipynb"].cells
            answers = [i for i, c in enumerate(cells) if "answer" in c.metadata.get("tags", [])]
            assert [cells[i].cell_type for i in answers] == expected
            for count, i in enumerate(answers, 1):
                assert f"**Exercise {page.number}.{count}**" in cells[i - 1].source


def test_no_myst_is_left(notebooks):
    myst = re.compile(r":::|```\{|\{[\w:-]+\}`|^[> ]*(\(\S+\)=|:\w+:)|\$\$ *\(\S+\)$", re.MULTILINE)
    for name, page in notebooks.items():
        nbformat.validate(page)
        shown = [o.get("data", {}) for cell in page.cells for o in cell.get("outputs", [])]
        text = "\n".join([markdown(page), *(data.get("text/markdown", "") for data in shown)])
        assert not myst.search(text), name
        assert not any("mystnb" in cell.metadata for cell in page.cells), name


def test_every_link_leads_somewhere_within_its_own_folder(notebooks, folder):
    pages = {(folder / name).resolve(): rendered(page) for name, page in notebooks.items()}
    for path, page in pages.items():
        anchors = [a["id"] for a in page.select("a[id]")]
        assert len(set(anchors)) == len(anchors), path.name
        for address in (a["href"] for a in page.select("a[href]:not([href^=http])")):
            file, _, anchor = address.partition("#")
            target = (path.parent / file).resolve() if file else path
            if target.suffix == ".py":
                assert target.is_file() and target.is_relative_to(path.parents[1]), address
                continue
            assert target in pages and target.parents[1] == path.parents[1], (path.name, address)
            assert not anchor or pages[target].find(id=anchor), (path.name, address)


@pytest.mark.parametrize(
    "source, expected",
    [
        ("{prf:ref}`lem-a`", "[Lemma 1.2](c1.ipynb#lem-a)"),
        ("{eq}`eq-c`", "[(1.2)](c1.ipynb#eq-c)"),
        ("{numref}`Chapter %s <ch-a>`", "[Chapter 1](c1.ipynb#ch-a)"),
        ("{ref}`ch-a`", "[Alpha](c1.ipynb#ch-a)"),
        ("{ref}`a check <here>`", "[a check](c1.ipynb#here)"),
        ("{doc}`c1`, [it](c1.ipynb)", "[Alpha](c1.ipynb), [it](c1.ipynb)"),
        ("{ref}`sources`, [it](sources.md)", "Sources, it"),
        ("[`it`](../lib/levysphere/fields.py)", "[`it`](../lib/levysphere/fields.py)"),
        ("`{eq}` and $f[x](y)$", "`{eq}` and $f[x](y)$"),
        (":::{note}\n$$x$$\n:::", "> **Note.**\n>\n> $$x$$"),
    ],
)
def test_markup_becomes_plain(tmp_path, source, expected):
    assert small_kit(tmp_path, source)["student/chapters/c2.ipynb"].cells[1].source == expected


@pytest.mark.parametrize(
    "cells, reason",
    [
        (["{term}`x`"], "unknown role"),
        ([":::{tab-set}\n:::"], "unknown directive"),
        ([":::{prf:lemma}\n:nonumber:\n:::"], "unknown option"),
        ([":::{note}\nopen"], "not closed"),
        (["A note[^1]."], "unknown markup"),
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
def test_what_the_kit_cannot_show_is_an_error(tmp_path, cells, reason):
    with pytest.raises(ValueError, match=f"c2.ipynb: .*{reason}"):
        small_kit(tmp_path, *cells)


def test_a_sheet_quotes_what_it_refers_to(tmp_path):
    task = exercise("x", "*Pencil.* Use {eq}`eq-c`.")
    made = small_kit(tmp_path, task, start("x"), "By {eq}`eq-a` and {cite:t}`sato`.", END)
    problems = markdown(made["student/problems/c2-problems.ipynb"])
    solutions = markdown(made["instructor/solutions/c2-solutions.ipynb"])
    assert "[(1.2)](#eq-c)" in problems and "> $$c =d \\tag{1.2}$$" in problems
    assert problems.index("**Assumption 1.1** (Small)") < problems.index("**Lemma 1.2**")
    for only_there in ("We have", "a=b", "where $b=1$", "K. Sato"):
        assert only_there in solutions and only_there not in problems
    assert "Obvious" not in solutions and "Next" not in solutions


@pytest.mark.parametrize(
    "chapter, sheet, kept",
    [
        ("a = 1; a = 2; b = a; c = 3", "print(b)", "a = 2; b = a"),
        ("a = 1; b = 2", "a = 3\nprint(a, [b for b in ()])", ""),
        ("a = []; a.append(1); a[0] = 2; len(a)", "a", "a = []; a.append(1); a[0] = 2"),
        ("a = 1; a += 1", "a = a + 1", "a = 1; a += 1"),
        ("def f(x): return a * x; x = 0; a = 2", "f(1)", "def f(x): return a * x; a = 2"),
        ("a = 1; f = lambda a=a: a", "f()", "a = 1; f = lambda a=a: a"),
        ("a = 1; if b: a = 2", "a", "a = 1; if b: a = 2"),
        ("rng = new(); x = draw(rng); y = 1", "draw(rng)", "rng = new(); x = draw(rng)"),
        ("import os; import re; os.getcwd()", "os.sep", "import os"),
    ],
)
def test_a_sheet_takes_just_the_code_that_it_needs(chapter, sheet, kept):
    assert "; ".join(setup_code(chapter.split("; "), [sheet], [])) == kept


def test_a_teachers_edits_are_not_lost(tmp_path):
    first = {"student/a.ipynb": notebook("a"), "student/b.ipynb": notebook(new_code_cell("1"))}
    second = {"student/a.ipynb": notebook("revised")}
    write(first, tmp_path)
    nbformat.write(notebook(new_code_cell("1", execution_count=1)), tmp_path / "student/b.ipynb")
    nbformat.write(notebook("mine"), tmp_path / "student/a.ipynb")
    (tmp_path / "student/notes.txt").write_text("mine")
    with pytest.raises(ValueError, match=r"edited.*\n.*a\.ipynb$"):
        write(second, tmp_path)
    assert markdown(nbformat.read(tmp_path / "student/a.ipynb", 4)) == "mine"
    write(second, tmp_path, force=True)
    assert markdown(nbformat.read(tmp_path / "student/a.ipynb", 4)) == "revised"
    assert strangers(second, tmp_path) == [tmp_path / "student/notes.txt"]
    write(first, tmp_path)
    assert markdown(nbformat.read(tmp_path / "student/a.ipynb", 4)) == "a"


def test_an_edited_copy_of_the_library_is_not_lost(tmp_path):
    write({"student/lib/a.py": "a = 1"}, tmp_path)
    write({"student/lib/a.py": "a = 2"}, tmp_path)
    assert (tmp_path / "student/lib/a.py").read_text() == "a = 2"
    (tmp_path / "student/lib/a.py").write_text("mine")
    with pytest.raises(ValueError, match="edited"):
        write({"student/lib/a.py": "a = 3"}, tmp_path)


def test_numbers_references_and_citations_are_those_of_sphinx(book, notebooks):
    outside = tuple(f"{page.path.stem}.html" for page in book.pages if not page.in_kit)
    for page in (page for page in book.pages if page.in_kit):
        site = article(built_site() / page.path.relative_to(ROOT).with_suffix(".html"))
        made = notebooks[f"instructor/chapters/{page.path.name}"]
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


def program(page):
    """The cells that do something."""
    sources = (cell.source for cell in page.cells if cell.cell_type == "code")
    return tuple(source for source in sources if not re.fullmatch(r"#.*\n?", source))


def printed(cell):
    shown = (o.get("text") or o.data.get("text/plain", "") for o in text_outputs(cell.outputs))
    return [text for text in shown if not text.startswith("<Figure")]


def run(path):
    """Run a notebook, and return the cells that do not print what they have saved."""
    use_own_kernel()
    page = nbformat.read(path, as_version=4)
    saved = [(cell, printed(cell)) for cell in page.cells if cell.get("outputs")]
    NotebookClient(page, timeout=900, resources={"metadata": {"path": path.parent}}).execute()
    return [cell.source for cell, before in saved if printed(cell) != before]


def test_a_chapter_has_the_code_that_nbval_runs(book, notebooks):
    """The students' code is its start, so it needs nothing that a solution defines."""
    for page in (page for page in book.pages if page.in_kit):
        code = program(nbformat.read(page.path, as_version=4))
        assert program(notebooks[f"instructor/chapters/{page.path.name}"]) == code
        theirs = program(notebooks[f"student/chapters/{page.path.name}"])
        assert theirs == code[: len(theirs)], page.path.name


@pytest.mark.slow
def test_every_sheet_runs_and_prints_what_the_book_does(notebooks, folder):
    """A problem sheet whose code is the start of its solutions' is covered by the run of those."""
    sheets = [name for name in notebooks if "/chapters/" not in name]
    chosen = {}
    for name in sorted(sheets, key=lambda name: -len(program(notebooks[name]))):
        cells = program(notebooks[name])
        if not any(other[: len(cells)] == cells for other in chosen.values()):
            chosen[name] = cells
    with ProcessPoolExecutor(max_workers=1) as pool:
        runs = {name: pool.submit(run, folder / name) for name in chosen}
    failed = [f"{name}: {done.exception()}" for name, done in runs.items() if done.exception()]
    assert not failed, "\n".join(failed)
    assert not {name: done.result() for name, done in runs.items() if done.result()}
