"""Right, wrong and broken work is marked as it should be, and nothing that was typed is lost."""

import csv
import io
import shutil
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from tools.assignments.__main__ import main
from tools.assignments.answers import Saved, read_answer
from tools.assignments.mysteries.tail import Tail
from tools.assignments.mystery import Quantity
from tools.assignments.names import stem
from tools.assignments.register import read_register
from tools.assignments.release import release
from tools.assignments.secret import Case, practice
from tools.assignments.tables import protected, unprotected
from tools.plain.book import read_book
from tools.project import ROOT

LIST = "id,name\ns1,student one\ns2,=1+1\n007,élève\n3,[x]\n"


class Course:
    """A class that has been given Assignment 3."""

    def __init__(self, top):
        self.folder, self.inbox, self.list = top / "class", top / "inbox", top / "list.csv"
        self.gradebook = self.folder / "gradebook.csv"

    def truth(self, student):
        return Case(read_register(self.folder).secret, student, 3).mystery.truth()

    def notebook(self, student, **changes):
        """With the right answers, unless they are changed."""
        name = stem(3, student)
        page = nbformat.read(self.folder / "hand-out/assignment-3" / name / f"{name}.ipynb", 4)
        (cell,) = (cell for cell in page.cells if "numbers" in cell.metadata.get("tags", []))
        answers = self.truth(student) | changes
        cell.source = "\n".join(f"answer_{name} = {value}" for name, value in answers.items())
        return page

    def hand_in(self, path, content):
        (self.inbox / path).parent.mkdir(parents=True, exist_ok=True)
        text = content if isinstance(content, str) else nbformat.writes(content)
        (self.inbox / path).write_text(text, encoding="utf-8")

    def table(self, name="gradebook.csv", delimiter=","):
        text = (self.folder / name).read_bytes().decode("utf-8-sig")
        rows = csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter)
        return {row["id"]: row for row in rows}

    def mark(self, delimiter=","):
        main(["mark", str(self.inbox), "--folder", str(self.folder)])
        return self.table(delimiter=delimiter)

    def save(self, rows, delimiter=",", encoding="utf-8"):
        with self.gradebook.open("w", newline="", encoding=encoding) as file:
            writer = csv.DictWriter(file, rows["s1"], delimiter=delimiter)
            writer.writeheader()
            writer.writerows(reversed(rows.values()))

    def feedback(self, student):
        return (self.folder / "feedback" / f"{stem(3, student)}.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def book():
    return read_book(ROOT)


@pytest.fixture(scope="module")
def original(book, tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("course"))
    course.list.write_text(LIST, encoding="utf-8")
    course.folder.mkdir()
    (course.folder / "secret.txt").write_text("ab" * 32)
    release(book, course.list, [3], course.folder)
    return course.folder.parent


@pytest.fixture
def course(original, tmp_path):
    return Course(
        shutil.copytree(original, tmp_path / "top", ignore=shutil.ignore_patterns("*.npz"))
    )


def statuses(rows):
    return [(row["status"], row["numbers"]) for row in rows.values()]


def test_right_wrong_broken_and_missing_work(course, tmp_path):
    right = course.notebook("s1")
    right.cells.append(new_code_cell(f"open({str(tmp_path / 'ran')!r}, 'w')\n%magic ("))
    course.hand_in("student one_55_file/Untitled (3).ipynb.txt", right)
    course.hand_in("b.ipynb", course.notebook("s2", rate=2 * course.truth("s2")["rate"]))
    course.hand_in("c.ipynb", nbformat.writes(course.notebook("007"))[:-99])
    rows = course.mark()
    assert statuses(rows) == [("right", "10"), ("wrong", "0"), ("unreadable", ""), ("missing", "")]
    assert "twice the strong rate" in course.feedback("s2")
    assert f"{course.truth('s2')['rate']:.7g}" not in course.feedback("s2")
    assert "damaged" in course.feedback("007") and not (tmp_path / "ran").exists()
    assert [row["name"] for row in rows.values()] == ["student one", "'=1+1", "élève", "[x]"]
    assert "'007" in rows and course.mark() == rows


def test_the_practice_answers_and_an_unknown_mistake_are_told_apart(course):
    course.hand_in("a.ipynb", course.notebook("s1", **practice(3).mystery.truth()))
    course.hand_in("b.ipynb", course.notebook("s2", error=99))
    course.mark()
    assert "practice file" in course.feedback("s1")
    assert "tolerance: error. Your numbers fit no known mistake" in course.feedback("s2")


@pytest.mark.parametrize(
    "code, shown, expected",
    [
        ("answer_x = 1.5  # about", "", 1.5),
        ("answer_x=-0,05", "", -0.05),
        ("answer_x = '2e-3'", "", 0.002),
        ("answer_x = np.float64(1.5)", "", 1.5),
        ("answer_x = 1.5\nanswer_x = None\nanswer_x = 1.50", "", 1.5),
        ("answer_x = 1.5", "9", 1.5),  # changed, and saved without a run
        ("answer_x = 3 / 2", "1.5", 1.5),
        ("answer_x, answer_y = fit(mine)", "1.5", 1.5),
        ("answer_x = 1\nanswer_x = 1.5", "1.5", 1.5),
        ("answer_x = 1\nanswer_x = 1.5", "", "has the values 1.0 and 1.5"),
        ("answer_x = fit(mine)", "", "no saved output"),
        ("answer_x = nan", "", "not a finite number"),
        ("answer_x = 1e999", "", "not a finite number"),
        ("answer_x = 1.5, 2.5", "", "not a finite number"),
        ("# answer_x = 1.5\nanswer_xy = 2", "", "not answered"),
    ],
)
def test_how_an_answer_is_read(code, shown, expected):
    notebook = Saved(code, shown and f"answer_x will be read as {shown}\n")
    if isinstance(expected, str):
        with pytest.raises(ValueError, match=expected):
            read_answer(notebook, Quantity("x", "", 0.1))
    else:
        assert read_answer(notebook, Quantity("x", "", 0.1)) == expected


@pytest.mark.parametrize("text", ["12,500", "12_500", "12 500", "1.25e4"])
def test_a_whole_number_may_have_thousands(text):
    assert read_answer(Saved(f"answer_N = {text}", ""), Quantity("N", "", 0.1, whole=True)) == 12500


def test_only_what_a_spreadsheet_would_change_gets_an_apostrophe():
    changed = ["=1+1", "+a", "-1+1", "@a", "007", "1" * 16, "1e5", "1-2", "3/4/5"]
    assert [protected(cell) for cell in changed] == [f"'{cell}" for cell in changed]
    assert [unprotected(f"'{cell}") for cell in changed] == changed
    for cell in ("0", "0,5", "-1.5", "1234567", "'t one", "s-1"):
        assert protected(cell) == cell == unprotected(cell)


def test_cells_may_be_doubled_or_deleted(course):
    doubled, bare, empty = (course.notebook(student) for student in ("s1", "s2", "3"))
    doubled.cells += [new_code_cell(c.source) for c in doubled.cells if c.cell_type == "code"]
    bare.cells = [new_code_cell(c.source) for c in bare.cells if c.source.startswith("answer_")]
    empty.cells = []
    for name, page in zip("abc", (doubled, bare, empty)):
        course.hand_in(f"{name}.ipynb", page)
    rows = course.mark()
    assert rows["s1"]["status"] == rows["s2"]["status"] == "right"
    assert "answer_rate is not answered" in rows["3"]["reason"]


def test_two_files_count_only_if_they_agree(course):
    for name, student, changes in [
        ("a", "s1", {}),
        ("a (1)", "s1", {}),
        ("b", "s2", {}),
        ("b (1)", "s2", {"rate": 9}),
        ("c", "007", {}),
        ("untouched", "007", {"rate": None, "error": None}),
        (".ipynb_checkpoints/c", "007", {"rate": 9}),
    ]:
        course.hand_in(f"{name}.ipynb", course.notebook(student, **changes))
    assert statuses(course.mark())[:3] == [("right", "10"), ("doubled", ""), ("right", "10")]


def test_a_borrowed_notebook_earns_nothing_and_does_not_harm_its_owner(course):
    course.hand_in("s1_assignment-3-s1.ipynb", course.notebook("s1"))
    course.hand_in("s2_assignment-3-s1.ipynb", course.notebook("s1", rate=9))
    rows = course.mark()
    assert statuses(rows) == [("right", "10"), ("unreadable", ""), ("missing", ""), ("missing", "")]
    assert "another student" in rows["s2"]["reason"] and "s2_" in rows["s1"]["check"]


def test_zips_are_opened_and_other_files_get_a_reason(course, capsys):
    course.hand_in("s2_report.pdf", "%PDF")
    course.hand_in("007.zip", "no zip")
    course.hand_in("whose.ipynb", "[1]")
    with zipfile.ZipFile(course.inbox / "all.zip", "w") as archive:
        archive.writestr("work/a.ipynb", nbformat.writes(course.notebook("s1")))
        archive.writestr("__MACOSX/work/._a.ipynb", "litter")
    rows = course.mark()
    assert rows["s1"]["status"] == "right" and "not a notebook" in rows["s2"]["reason"]
    assert "zip file is damaged" in rows["'007"]["reason"]
    said = capsys.readouterr().out
    assert "owner is unknown: whose.ipynb" in said and "MACOSX" not in said


@pytest.mark.parametrize("delimiter, encoding", [(",", "utf-8"), (";", "cp1252"), ("\t", "utf-16")])
def test_typed_marks_survive_a_spreadsheet_and_a_resubmission(course, delimiter, encoding, capsys):
    for student in ("s1", "s2", "007"):
        course.hand_in(f"{student}.ipynb", course.notebook(student, rate=9))
    rows = course.mark()
    rows["s1"] |= {"argument": "7,5", "comment": "- très bien;\nsee Part 2", "seen": "yes"}
    rows["s2"] |= {"argument": "11", "name": "2"}
    rows["'007"] |= {"id": "7", "numbers": "4", "argument": "3"}
    course.save(rows, delimiter, encoding)
    shutil.rmtree(course.inbox)
    course.hand_in("new.ipynb", course.notebook("s1"))
    course.hand_in("newer.ipynb", course.notebook("007"))
    course.mark(delimiter)
    rows = course.mark(delimiter)
    assert [rows["s1"][key] for key in ("numbers", "argument", "seen")] == ["10", "7,5", "yes"]
    assert rows["s1"]["check"] == "The file has changed since you typed a mark."
    assert (rows["s2"]["status"], rows["s2"]["name"]) == ("wrong", "'=1+1")
    assert "11 in the column argument" in capsys.readouterr().out
    totals = [row["assignment 3"] for row in course.table("totals.csv", delimiter).values()]
    assert totals == ["17,5" if delimiter == ";" else "17.5", "", "7", ""]
    assert "17.5 of 20" in course.feedback("s1") and "\n- très bien" in course.feedback("s1")
    assert "4 of 10, set by the lecturer" in course.feedback("007")


def test_a_late_file_is_pointed_out_if_a_zero_was_typed(course):
    course.hand_in("a.ipynb", course.notebook("s1"))
    rows = course.mark()
    rows["s2"]["numbers"] = "0"
    course.save(rows)
    course.hand_in("b.ipynb", course.notebook("s2"))
    row = course.mark()["s2"]
    assert (row["status"], row["numbers"]) == ("right", "0") and "has changed" in row["check"]


@pytest.mark.parametrize(
    "damage, words",
    [
        (lambda text: text.replace(",ticket\n", ",other\n"), "lost its column ticket"),
        (lambda text: text + text.splitlines()[1], "two rows"),
    ],
)
def test_a_gradebook_that_makes_no_sense_is_left_alone(course, damage, words):
    course.hand_in("a.ipynb", course.notebook("s1"))
    course.mark()
    text = damage(course.gradebook.read_text(encoding="utf-8"))
    course.gradebook.write_text(text, encoding="utf-8")
    with pytest.raises(SystemExit, match=words):
        course.mark()
    assert course.gradebook.read_text(encoding="utf-8") == text


@pytest.mark.parametrize("text, words", [(None, "lost"), ("ab", "damaged"), ("cd" * 32, "changed")])
def test_a_lost_or_changed_secret_stops_both_commands(book, course, text, words):
    course.hand_in("a.ipynb", course.notebook("s1"))
    secret = course.folder / "secret.txt"
    secret.unlink()
    if text:
        secret.write_text(text)
    with pytest.raises(SystemExit, match=words):
        course.mark()
    with pytest.raises(ValueError, match=words):
        release(book, course.list, [3], course.folder)
    assert not course.gradebook.exists() and secret.exists() == bool(text)


def test_work_for_another_secret_gets_no_mark(book, course):
    course.hand_in("a.ipynb", course.notebook("s1"))
    shutil.rmtree(course.folder)
    release(book, course.list, [3], course.folder)
    row = course.mark()["s1"]
    assert row["numbers"] == "" and "another secret" in row["reason"]


def test_the_secret_alone_restores_the_marking(book, course):
    course.hand_in("a.ipynb", course.notebook("s1"))
    (course.folder / "register.json").unlink()
    with pytest.raises(SystemExit, match="releasing again"):
        course.mark()
    release(book, course.list, [3], course.folder)
    assert course.mark()["s1"]["status"] == "right"


def test_other_answers_than_at_the_release_are_noticed(course, monkeypatch):
    course.hand_in("a.ipynb", course.notebook("s1"))
    monkeypatch.setattr(Tail, "truth", lambda self: {"rate": 1, "error": 1})
    with pytest.raises(SystemExit, match="other answers than at its release"):
        course.mark()


def test_an_answer_that_was_read_from_an_output_is_pointed_out(course):
    page = course.notebook("s1", rate="10 / 2")
    printed = f"answer_rate will be read as {course.truth('s1')['rate']}\n"
    page.cells.append(new_code_cell(outputs=[nbformat.v4.new_output("stream", text=printed)]))
    course.hand_in("a.ipynb", page)
    course.hand_in("b.ipynb", course.notebook("s2"))
    rows = course.mark()
    assert "saved output" in rows["s1"]["check"] and "answer_rate" in rows["s1"]["check"]
    assert rows["s2"]["check"] == ""


def test_a_note_goes_with_its_cause_and_a_typed_mark_does_not_hide_a_better_one(course):
    course.hand_in("a.ipynb", course.notebook("s1"))
    course.hand_in("b.ipynb", course.notebook("s1", rate=9))
    rows = course.mark()
    assert "Remove all but one" in rows["s1"]["check"]
    rows["s1"]["numbers"] = "3"
    course.save(rows)
    (course.inbox / "b.ipynb").unlink()
    row = course.mark()["s1"]
    assert row["numbers"] == "3" and "earn 10" in row["check"] and "Remove" not in row["check"]
