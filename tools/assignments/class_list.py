"""Read the students' ids and names."""

import re
import unicodedata
from pathlib import Path

from tools.assignments.tables import read_table

# Headings, without case, spaces or punctuation. The first that the list has gives the ids.
ID_HEADINGS = (
    *("id", "studentid", "studentnumber", "studentno", "idnumber", "matriculationnumber"),
    *("username", "login", "email", "emailaddress"),
)
NAME_HEADINGS = ("name", "fullname", "student", "studentname")
NAME_PARTS = ("firstname", "givenname", "lastname", "surname", "familyname")
ROUNDED = re.compile(r"\d[.,]\d+e\+\d+")


def heading(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def read_class(path: Path) -> dict[str, str]:
    """The names by their ids, which are put into lower case."""
    rows, _ = read_table(path, lambda cell: heading(cell) in ID_HEADINGS)
    if not rows:
        raise ValueError(f"{path} needs a column with the heading id, and may have one called name")
    headings = [heading(cell) for cell in rows[0]]
    id_heading = next(name for name in ID_HEADINGS if name in headings)
    whole_name = [name for name in NAME_HEADINGS if name in headings][:1]
    students: dict[str, str] = {}
    for row in rows[1:]:
        cells = dict(zip(headings, row))
        student = tidy(cells.get(id_heading, "")).lower()
        name = tidy(" ".join(cells.get(part, "") for part in whole_name or NAME_PARTS))
        if not student:
            raise ValueError(f"{path}: the row {', '.join(row)} has no id")
        if ROUNDED.fullmatch(student):
            raise ValueError(f"{path}: the id {student} was rounded; format the column as text")
        if students.setdefault(student, name) != name:
            raise ValueError(f"{path}: {students[student]} and {name} both have the id {student}")
    if not students:
        raise ValueError(f"{path} lists no student")
    return students
