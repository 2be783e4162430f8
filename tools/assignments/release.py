"""Write each student's files."""

import io
from pathlib import Path
from typing import Any

import numpy as np

from tools.assignments.class_list import read_class
from tools.assignments.mystery import Data
from tools.assignments.names import practice_file, stem
from tools.assignments.notebook import personal, practice_notebook
from tools.assignments.register import open_register, unchanged_cases
from tools.assignments.secret import Case, practice
from tools.plain.book import Book
from tools.plain.folder import as_bytes, report, write


def as_npz(data: Data) -> bytes:
    """Plain arrays: a Path or a pickle would say what made them."""
    file = io.BytesIO()
    arrays: dict[str, Any] = data
    np.savez(file, **arrays)
    return file.getvalue()


def release(book: Book, class_list: Path, numbers: list[int], folder: Path) -> None:
    students = read_class(class_list)
    notebooks = {number: practice_notebook(book, number) for number in numbers}
    register = open_register(folder)
    register.enrol(students)
    unchanged_cases(register, set(numbers))
    for number, notebook in notebooks.items():
        cases = [Case(register.secret, student, number) for student in students]
        # Recorded first, so that no file can go out that the marking does not know.
        register.tickets |= {case.ticket: (number, case.student) for case in cases}
        register.save()
        hand_out = folder / "hand-out" / f"assignment-{number}"
        practice_data = as_npz(practice(number).data())
        for case in cases:
            name = stem(number, case.student)
            own = personal(notebook, number, case.student, case.ticket, f"{name}.npz")
            files = {
                f"{name}.ipynb": as_bytes(own),
                f"{name}.npz": as_npz(case.data() | {"ticket": np.array(case.ticket)}),
                practice_file(number): practice_data,
            }
            report(write(files, hand_out / name), hand_out / name)
        print(f"Assignment {number}: give each student their own folder from {hand_out}")
