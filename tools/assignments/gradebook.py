"""The gradebook: a row for each student and assignment, which the lecturer edits too."""

from dataclasses import dataclass, field
from pathlib import Path

from tools.assignments.answers import as_number
from tools.assignments.marking import Result
from tools.assignments.mystery import HALF, Answers
from tools.assignments.register import replace
from tools.assignments.secret import Case
from tools.assignments.tables import as_csv, read_table

Row = dict[str, str]
# A row is known by its ticket. A spreadsheet would take an id for a number or a date.
COLUMNS = [
    *("assignment", "id", "name", "status", "numbers", "argument", "comment", "check"),
    *("reason", "answers", "truth", "file", "version", "ticket"),
]
EARNED = {"right": HALF, "wrong": 0}


@dataclass
class Gradebook:
    path: Path
    columns: list[str] = field(default_factory=lambda: list(COLUMNS))
    rows: list[Row] = field(default_factory=list)
    delimiter: str = ","

    def row(self, ticket: str) -> Row:
        """A new one, if need be."""
        for row in self.rows:
            if row["ticket"] == ticket:
                return row
        self.rows.append(dict.fromkeys(self.columns, "") | {"ticket": ticket})
        return self.rows[-1]

    def save(self) -> None:
        lines = [self.columns, *([row[column] for column in self.columns] for row in self.rows)]
        content = as_csv(lines, self.delimiter)
        if self.path.exists() and (before := self.path.read_bytes()) != content:
            replace(self.path.with_stem(f"{self.path.stem}-before"), before)
        try:
            replace(self.path, content)
        except PermissionError:
            raise ValueError(f"{self.path} cannot be written. Is it open somewhere?") from None


def read_gradebook(path: Path) -> Gradebook:
    """With any rows and columns that the lecturer has added."""
    if not path.exists():
        return Gradebook(path)
    lines, delimiter = read_table(path, lambda cell: cell == "ticket")
    headings = lines[0] if lines else []
    if lost := [
        name for name in ("ticket", "status", "numbers", "argument") if name not in headings
    ]:
        raise ValueError(f"{path} has lost its column {lost[0]}. Put it back")
    width = max(map(len, lines))
    headings = headings + [""] * (width - len(headings))
    headings = [name or f"column {index}" for index, name in enumerate(headings, 1)]
    if len(set(headings)) < width:
        raise ValueError(f"{path} has two columns with one heading. Rename one")
    columns = headings + [name for name in COLUMNS if name not in headings]
    rows = [dict.fromkeys(columns, "") | dict(zip(headings, line)) for line in lines[1:]]
    tickets = [row["ticket"] for row in rows if row["ticket"]]
    for ticket in tickets:
        if tickets.count(ticket) > 1:
            raise ValueError(f"{path} has two rows for {ticket}. Remove one")
    return Gradebook(path, columns, rows, delimiter)


def listed(answers: Answers) -> str:
    return ", ".join(f"{name} = {value:.7g}" for name, value in answers.items())


def is_overruled(row: Row) -> bool:
    """Whether the lecturer has typed the mark for the numbers: it is not what the status earns."""
    earned = EARNED.get(row["status"])
    return bool(row["numbers"]) and (earned is None or as_number(row["numbers"]) != earned)


def enter(row: Row, case: Case, result: Result) -> None:
    """What was typed stays, and so does an earlier result if no new file has come."""
    if result.status == "missing" and row["status"]:
        return
    version = " ".join(file.version for file in result.files)
    was_typed = is_overruled(row)
    notes = []
    if (version, result.status) != (row["version"], row["status"]):
        row["check"] = ""  # it was about the earlier files
        notes.append(result.check)
    if row["version"] != version and (was_typed or row["argument"]):
        notes.append("The file has changed since you typed a mark.")
        if was_typed and result.status in EARNED:
            notes.append(f"Its numbers earn {EARNED[result.status]}, unless you keep your mark.")
    elif row["status"] == "right" and result.status != "right":
        notes.append("An earlier file was right.")
    if not was_typed:
        row["numbers"] = str(EARNED.get(result.status, ""))
    row["check"] = " ".join([row["check"], *(n for n in notes if n not in row["check"])]).strip()
    row["status"] = result.status
    row["reason"] = result.reason
    row["answers"] = listed(result.answers)
    row["truth"] = listed(case.mystery.truth())
    row["file"] = " | ".join(file.path for file in result.files)
    row["version"] = version


def mark_in(row: Row, column: str) -> float | None:
    """None, if the cell is empty or holds no possible mark."""
    value = as_number(row[column])
    return value if value is not None and 0 <= value <= HALF else None


def total(row: Row) -> float | None:
    numbers, argument = mark_in(row, "numbers"), mark_in(row, "argument")
    return None if numbers is None or argument is None else numbers + argument
