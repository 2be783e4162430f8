"""What is made from the gradebook: each student's feedback, and a table of the totals."""

from tools.assignments.gradebook import Row, is_overruled, mark_in, total
from tools.assignments.mystery import HALF
from tools.assignments.tables import as_csv
from tools.plain.markdown import paragraphs


def out_of(mark: float | None, most: int) -> str:
    return "not marked yet" if mark is None else f"{mark:g} of {most}"


def feedback(row: Row) -> bytes:
    numbers = f"Numbers: {out_of(mark_in(row, 'numbers'), HALF)}"
    marks = [
        f"{numbers}, set by the lecturer" if is_overruled(row) else numbers,
        f"Argument: {out_of(mark_in(row, 'argument'), HALF)}",
        f"Total: {out_of(total(row), 2 * HALF)}",
    ]
    text = paragraphs(
        f"Assignment {row['assignment']}: {row['name']} ({row['id']})".replace("  ", " "),
        "\n".join(marks),
        row["answers"] and f"Your answers were read as {row['answers']}.",
        row["reason"],
        row["comment"],
    )
    return f"{text}\n".encode()


def totals(rows: list[Row], names: dict[str, str], delimiter: str) -> bytes:
    """A row for each student. A total is left empty until both its halves are there."""
    point = "," if delimiter == ";" else "."  # semicolons go with decimal commas
    numbers = sorted({row["assignment"] for row in rows})
    cells = {}
    for row in rows:
        if (marks := total(row)) is not None:
            cells[row["id"], row["assignment"]] = f"{marks:g}".replace(".", point)
    lines = [["id", "name", *(f"assignment {number}" for number in numbers)]]
    for student, name in names.items():
        lines.append([student, name, *(cells.get((student, n), "") for n in numbers)])
    return as_csv(lines, delimiter)
