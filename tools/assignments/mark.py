"""Mark a folder of submissions into the gradebook."""

from collections import Counter
from pathlib import Path

from tools.assignments.gradebook import Row, enter, mark_in, read_gradebook
from tools.assignments.marking import result_of
from tools.assignments.mystery import HALF
from tools.assignments.names import stem
from tools.assignments.register import read_register, unchanged_cases
from tools.assignments.reports import feedback, totals
from tools.assignments.sorting import sort
from tools.assignments.submissions import collect
from tools.plain.folder import report, write


def needs_attention(row: Row) -> list[str]:
    notes = [] if row["status"] in ("right", "wrong") else [f"{row['status']}. {row['reason']}"]
    for column in ("numbers", "argument"):
        if row[column] and mark_in(row, column) is None:
            notes.append(f"{row[column]} in the column {column} is no mark from 0 to {HALF}.")
    return [*notes, row["check"]] if row["check"] else notes


def summarise(rows: list[Row], number: int) -> None:
    rows = [row for row in rows if row["assignment"] == str(number)]
    counts = Counter(row["status"] for row in rows)
    print(f"Assignment {number}: " + ", ".join(f"{n} {status}" for status, n in counts.items()))
    for row in rows:
        if notes := needs_attention(row):
            print(f"  {row['id']}: {' '.join(notes)}")


def mark(submissions: Path, folder: Path) -> None:
    register = read_register(folder)
    gradebook = read_gradebook(folder / "gradebook.csv")
    files = collect(submissions)
    released = {number for number, _ in register.tickets.values()}
    # Nobody is missing from an assignment that nobody has handed in.
    numbers = released & {number for file in files for number in file.numbers}
    cases = unchanged_cases(register, numbers or released)
    piles = sort(files, cases)
    numbers = {number for number, _ in (*piles.own, *piles.misfiled, *piles.faulty)}
    for ticket, case in cases.items():
        if case.number in numbers:
            enter(gradebook.row(ticket), case, result_of(case, piles))

    rows = [row for row in gradebook.rows if row["ticket"] in register.tickets]
    reports = {}
    for row in rows:
        number, student = register.tickets[row["ticket"]]
        row |= {"assignment": str(number), "id": student, "name": register.names[student]}
        reports[f"feedback/{stem(number, student)}.txt"] = feedback(row)
    reports["totals.csv"] = totals(rows, register.names, gradebook.delimiter)
    gradebook.save()
    report(write(reports, folder), folder)

    for number in sorted(numbers):
        summarise(rows, number)
    for file in piles.unplaced:
        print(f"Not marked, and its owner is unknown: {file.path}. {file.fault}")
    for row in gradebook.rows:
        if row["ticket"] not in register.tickets and (row["ticket"] or row["status"]):
            print(f"Kept but not counted, since its ticket is unknown: the row of {row['id']}.")
    print(f"Type the marks for the arguments into {gradebook.path}, and run this again.")
    print(f"That brings {folder / 'totals.csv'} and {folder / 'feedback'} up to date.")
