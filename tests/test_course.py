"""The course kit: what students get, its sheets, and its zip."""

import re
import subprocess
import symtable
import sys
import zipfile
from concurrent.futures import ProcessPoolExecutor

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell
from plain import FIRST, assert_links_hold, assert_no_myst, markdown, program
from sample_book import END, exercise, leaks, project_answers, secrets, start, write_book

from tools.course.__main__ import write_kit
from tools.course.kit import kit
from tools.course.kit import notebooks as kit_notebooks
from tools.course.self_checks import model_answers
from tools.course.setup_code import setup_code
from tools.kernel import use_own_kernel
from tools.plain.book import read_book
from tools.plain.folder import write
from tools.project import ROOT
from tools.refresh import text_outputs


def small_kit(root, *cells):
    return kit_notebooks(read_book(write_book(root, FIRST, ["# Beta", *cells])))


@pytest.fixture(scope="module")
def book():
    return read_book(ROOT)


@pytest.fixture(scope="module")
def folder(book, tmp_path_factory):
    path = tmp_path_factory.mktemp("course")
    write(kit(book), path)
    return path


@pytest.fixture(scope="module")
def notebooks(folder):
    paths = sorted(folder.rglob("*.ipynb"))
    return {path.relative_to(folder).as_posix(): nbformat.read(path, 4) for path in paths}


def test_students_get_no_solution(folder):
    sought = secrets()
    assert sought
    for part in ("instructor/chapters", "instructor/solutions"):
        assert leaks(folder / part, sought) == sought
    assert leaks(folder / "student", sought | project_answers()) == set()
    teaching = (folder / "student/appendix/teaching.ipynb").read_text(encoding="utf-8")
    assert "Fractional diffusion" in teaching and "misconceptions" not in teaching


def test_each_exercise_has_room_for_words_and_for_any_code(book, notebooks):
    for page in (page for page in book.pages if page.number):
        source = markdown(nbformat.read(page.path, as_version=4))
        kinds = re.findall(r"^\*(Pencil|Computer),", source, re.MULTILINE)
        room = [{"Pencil": ["markdown"], "Computer": ["code", "markdown"]}[x] for x in kinds]
        assert len(room) == source.count("{exercise}")
        for name in (f"chapters/{page.path.stem}", f"problems/{page.path.stem}-problems"):
            found = []
            for cell in notebooks[f"student/{name}.ipynb"].cells:
                if f"**Exercise {page.number}.{len(found) + 1}**" in cell.source:
                    found.append([])
                elif "answer" in cell.metadata.get("tags", []):
                    found[-1].append(cell.cell_type)
            assert found == room, name


def tagged(page, tag):
    return [i for i, cell in enumerate(page.cells) if tag in cell.metadata.get("tags", [])]


def test_a_stub_has_its_check_below_it_and_overwrites_nothing(notebooks):
    for part in ("student/chapters", "student/problems"):
        labels = []
        for page in (page for name, page in notebooks.items() if name.startswith(part)):
            taken = names_in("\n".join(program(page)))
            for i in tagged(page, "check"):
                above, check, below = page.cells[i - 1 : i + 2]
                labels.append(above.metadata.exercise)
                assert f'"{labels[-1]}"' in check.source and "Your answer" in below.source
                assert not taken & (names_in(above.source) | {"check_exercise", "globals"})
                taken |= names_in(above.source)
        assert sorted(labels) == sorted(model_answers())


def names_in(code):
    """The global names that some code binds."""
    symbols = symtable.symtable(code, "cell", "exec").get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned() or symbol.is_imported()}


@pytest.mark.slow
def test_the_checks_run_from_the_students_folder(notebooks, folder):
    page = notebooks["student/problems/01-sphere-problems.ipynb"]
    added = sorted(i for tag in ("set-up", "answer", "check") for i in tagged(page, tag))
    code = [page.cells[i].source for i in added if page.cells[i].cell_type == "code"]
    untouched = code[1:]  # tests/test_elsewhere.py runs the check of the installation
    filled = [model_answers()["ex-heat-kernel"], code[-1]]
    command = [sys.executable, "-B", "-c", "\n".join(untouched + filled)]
    said = subprocess.check_output(command, cwd=folder / "student/problems", text=True)
    assert said.splitlines() == ["Not attempted yet.", "Not attempted yet.", "Right."]


@pytest.mark.parametrize("top", ["student", "instructor"])
def test_each_folder_is_plain_and_stands_alone(notebooks, folder, top):
    own = {folder / name: page for name, page in notebooks.items() if name.startswith(top)}
    for path, page in own.items():
        assert_no_myst(page, path.name)
    assert_links_hold(own, folder / top)
    assert sorted((folder / top / "chapters").iterdir())[0].name == "00-welcome.ipynb"
    assert {"notation", "rates", "library"} < {path.stem for path in own}


def test_a_chapter_has_the_code_that_nbval_runs(book, notebooks):
    """The students' code is its start, so it needs nothing that a solution defines."""
    for page in (page for page in book.pages if page.path.suffix == ".ipynb"):
        code = program(nbformat.read(page.path, as_version=4))
        assert program(notebooks[f"instructor/{page.place}"]) == code
        theirs = program(notebooks[f"student/{page.place}"])
        assert theirs == code[: len(theirs)], page.path.name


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


def test_a_sheet_has_nothing_of_the_section_before_it(tmp_path):
    cells = [
        "## Summary\n\nIt is a quokka.\n\n## Exercises",
        exercise("x", "*Pencil.* What is it?"),
    ]
    text = markdown(small_kit(tmp_path, *cells)["student/problems/c2-problems.ipynb"])
    assert "Exercises" in text and "quokka" not in text and "Summary" not in text


def unzipped(folder):
    """The name of the zip's one folder, and its files."""
    with zipfile.ZipFile(folder / "student.zip") as archive:
        (top,) = {name.partition("/")[0] for name in archive.namelist()}
        return top, {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}


def test_the_zip_follows_the_folder_and_an_edit_is_never_lost(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("tools.course.kit.instructor_files", lambda book: {})  # they cite chapters
    root = write_book(tmp_path / "book", ["# Alpha", new_code_cell("6 * 7")])
    folder = tmp_path / "course"
    student, chapter = folder / "student", folder / "student/chapters/c1.ipynb"
    write_kit(root, folder, force=False)
    first, files = unzipped(folder)
    on_disk = [path for path in student.rglob("*") if path.is_file()]
    assert files == {path.relative_to(student).as_posix(): path.read_bytes() for path in on_disk}
    assert b'"42"' in files["chapters/c1.ipynb"]

    chapter.write_text("mine")
    (student / "chapters/trial.ipynb").touch()
    write_kit(root, folder, force=False)
    second, files = unzipped(folder)
    assert second != first, "another hand-out unpacks into another folder"
    assert files["chapters/c1.ipynb"] == b"mine" and "chapters/trial.ipynb" not in files
    said = capsys.readouterr().out
    assert str(chapter) in said and "trial.ipynb" in said

    write_kit(root, folder, force=True)
    assert unzipped(folder)[0] == first
    assert [path.read_text() for path in folder.glob("replaced/**/*.ipynb")] == ["mine"]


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


@pytest.mark.slow
def test_every_solution_sheet_prints_what_the_book_does(folder):
    """tests/test_elsewhere.py runs the students' notebooks."""
    with ProcessPoolExecutor(max_workers=1) as pool:
        runs = {path.name: pool.submit(run, path) for path in folder.glob("instructor/solutions/*")}
    failed = [f"{name}: {done.exception()}" for name, done in runs.items() if done.exception()]
    assert len(runs) >= 18 and not failed, "\n".join(failed)
    assert not {name: done.result() for name, done in runs.items() if done.result()}


def test_the_instructors_texts_are_plain_and_their_links_hold(folder):
    texts = {path.name: path.read_text(encoding="utf-8") for path in folder.glob("instructor/*.md")}
    assert set(texts) == {"README.md", "syllabus.md", "project-rubric.md", "oral-exam.md"}
    for text in texts.values():
        assert not re.search(r"\{[\w:]+\}`|<!--", text)
        assert all((folder / "instructor" / x).exists() for x in re.findall(r"\]\((.+?)\)", text))
    assert "| 14 | Chapter 14" in texts["syllabus.md"]
    assert len(list(folder.glob("instructor/slides/week-*.html"))) == 14
