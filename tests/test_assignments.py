"""The assignments as a lecturer and a student meet them: texts, class lists and the release."""

import io
import re
import shutil

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from plain import assert_links_hold, assert_no_myst, markdown

from tools.assignments.answers import read_answers, saved
from tools.assignments.class_list import read_class
from tools.assignments.kit import instructor_files
from tools.assignments.mysteries import MYSTERIES
from tools.assignments.names import stem
from tools.assignments.notebook import source
from tools.assignments.register import open_register, read_register
from tools.assignments.release import release
from tools.plain.book import read_book
from tools.project import ROOT


@pytest.fixture(scope="module")
def book():
    return read_book(ROOT)


@pytest.fixture(scope="module")
def kit(book):
    return instructor_files(book)


def class_list(folder, content):
    path = folder / "list.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("number", MYSTERIES)
def test_a_notebook_is_plain_and_its_guide_is_kept_apart(kit, number, tmp_path):
    name = f"assignments/{number}-{MYSTERIES[number].name}"
    notebook = nbformat.reads(kit[f"{name}.ipynb"].decode(), 4)
    nbformat.validate(notebook)
    assert_no_myst(notebook, name)
    assert_links_hold({tmp_path / "one.ipynb": notebook}, tmp_path)
    text, guide = markdown(notebook), kit[f"{name}-guide.md"].decode()
    parts = dict(re.findall(r"^## Part (\d).*\((\d) marks?\)", text, re.MULTILINE))
    points = re.findall(r"^\| (\d) \| (.*) \| (\d) \|$", guide, re.MULTILINE)
    assert sum(map(int, parts.values())) == 10 == sum(int(marks) for *_, marks in points)
    for part, marks in parts.items():
        assert sum(int(m) for p, _, m in points if p == part) == int(marks)
        assert re.search(rf"^\*Your .* Part {part}\.\*$", text, re.MULTILINE)
    assert not any(words in text for _, words, _ in points)


@pytest.mark.parametrize("number, last", [(1, 2), (2, 4), (3, 9), (4, 8), (5, 11), (6, 13)])
def test_an_assignment_cites_no_later_chapter(book, number, last):
    cited = re.findall(r"\{[\w:]+\}`(?:[^`]*<)?([\w-]+)>?`", source(number)[1])
    assert max(int(book.targets[label].page.number) for label in cited) == last


def test_the_links_of_the_lecturers_page_hold(kit):
    links = re.findall(r"\]\((.*?)\)", kit["assignments/README.md"].decode())
    assert len(links) == 12 and all(f"assignments/{link}" in kit for link in links)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_a_class_list_is_read_as_a_spreadsheet_saves_it(tmp_path, encoding, delimiter):
    text = 'Name|Student ID\r\n"one, élève"|007\r\n|\r\ntwo| S2 \r\ntwo|s2\r\n'
    path = class_list(tmp_path, text.replace("|", delimiter).encode(encoding))
    assert read_class(path) == {"007": "one, élève", "s2": "two"}


@pytest.mark.parametrize(
    "text, students",
    [
        ("id\n007\n7", {"007": "", "7": ""}),
        ("sep=;\nid;name\ns1;one, student", {"s1": "one, student"}),
        (
            'Our class\nEmail,Last name,First name,ID\nx,one,student,"=""01"""',
            {"01": "student one"},
        ),
    ],
)
def test_other_shapes_of_a_class_list(tmp_path, text, students):
    assert read_class(class_list(tmp_path, text)) == students


@pytest.mark.parametrize(
    "text, words",
    [
        ("s1,one\ns2,two", "heading id"),
        ("id,name", "no student"),
        ("id,name\ns1,one\nS1,two", "both have the id s1"),
        ("id,name\n,one", "has no id"),
        ("id\n1.23457E+11", "was rounded"),
        ("PK\3\4\0\0", "save it as CSV"),
    ],
)
def test_a_bad_class_list_is_refused_and_nothing_is_written(book, tmp_path, text, words):
    with pytest.raises(ValueError, match=words):
        release(book, class_list(tmp_path, text), [5], tmp_path / "class")
    assert not (tmp_path / "class").exists()


def test_every_id_gets_a_safe_name_of_its_own():
    names = {stem(1, id_) for id_ in ("a.b", "a-b", "a b", "../a", "é", "e", "学", "x" * 300)}
    assert len(names) == 8 and all(re.fullmatch(r"[a-z0-9-]{1,70}", name) for name in names)


def test_a_second_release_adds_a_latecomer_and_keeps_an_edit(book, tmp_path, capsys):
    folder = tmp_path / "class"
    release(book, class_list(tmp_path, "id\n007\ns2"), [5], folder)
    edited = next(folder.rglob("*s2.ipynb"))
    edited.write_text("mine")
    before = files_of(folder / "hand-out")
    release(book, class_list(tmp_path, "id\ns2\ns3"), [5], folder)
    after = files_of(folder / "hand-out")
    assert all(after[path] == before[path] for path in before if path.suffix == ".ipynb")
    assert str(edited) in capsys.readouterr().out
    assert list(read_register(folder).names) == ["007", "s2", "s3"]
    with pytest.raises(ValueError, match="007 has become 7"):
        release(book, class_list(tmp_path, "id\n7"), [5], folder)


def test_the_secret_is_out_of_the_reach_of_git_and_of_make_clean(tmp_path, monkeypatch):
    monkeypatch.setattr("tools.assignments.register.ROOT", tmp_path.resolve())
    with pytest.raises(ValueError, match="make clean"):
        open_register(tmp_path / "_build" / "class")
    first, second = open_register(tmp_path / "a"), open_register(tmp_path / "b")
    assert first.secret != second.secret and (tmp_path / "a/.gitignore").read_text() == "*\n"


@pytest.fixture(scope="module")
def released(book, tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    release(book, class_list(folder, "id\ns1"), list(MYSTERIES), folder)
    return read_register(folder)


def test_a_student_gets_neither_the_secret_nor_an_answer(released, kit):
    for case in released.cases().values():
        (folder,) = released.folder.glob(f"hand-out/*/{stem(case.number, 's1')}")
        files = {path.name: content for path, content in files_of(folder).items()}
        assert sum(map(len, files.values())) < 7e6
        for content in files.values():
            assert released.secret not in content and released.secret.hex().encode() not in content
        # But for its ticket and its file's name, the notebook is the public one.
        own = nbformat.reads(files[f"{folder.name}.ipynb"].decode(), 4)
        public = kit[f"assignments/{case.number}-{case.mystery.name}.ipynb"].decode()
        for cell, same in zip(own.cells, nbformat.reads(public, 4).cells, strict=True):
            text = cell.source.replace(case.ticket, "practice")
            assert text.replace(folder.name, f"practice-{case.number}") == same.source
        with np.load(io.BytesIO(files[f"{folder.name}.npz"]), allow_pickle=False) as data:
            assert not set(data) & set(case.mystery.truth())
            assert {name for name in data if data[name].size == 1} <= {"ticket", "alpha"}


def run(notebook, folder):
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": folder}}).execute()
    return saved(notebook)


@pytest.mark.slow
@pytest.mark.parametrize("number", MYSTERIES)
def test_an_untouched_notebook_runs_to_its_end_anywhere(released, number, tmp_path):
    (folder,) = released.folder.glob(f"hand-out/*/{stem(number, 's1')}")
    desk = shutil.copytree(folder, tmp_path / "desk")
    printed = run(nbformat.read(desk / f"{folder.name}.ipynb", 4), desk).printed
    assert printed.count("is not answered yet") == len(MYSTERIES[number].quantities)


@pytest.mark.slow
def test_the_answers_are_read_as_the_notebook_says(kit, tmp_path):
    (tmp_path / "practice-5.npz").write_bytes(kit["assignments/practice-5.npz"])
    notebook = nbformat.reads(kit["assignments/5-path.ipynb"].decode(), 4)
    (cell,) = (cell for cell in notebook.cells if "numbers" in cell.metadata.get("tags", []))
    cell.source = (
        "answer_steps = np.int64(6) * 7\nanswer_backward = 1 / 8\nanswer_exponential = 2e-3\n"
        "check_practice(steps=practice_answers['steps'], backward=-1)"
    )
    result = run(notebook, tmp_path)
    expected = {"steps": 42, "backward": 0.125, "exponential": 0.002}
    assert read_answers(result, MYSTERIES[5].quantities) == expected
    assert re.findall("within|OUTSIDE", result.printed) == ["within", "OUTSIDE"]
