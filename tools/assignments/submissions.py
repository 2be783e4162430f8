"""Find what was handed in, whatever it is called and however it is packed."""

import io
import json
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from tools.assignments.answers import Saved, saved
from tools.assignments.names import stem
from tools.assignments.secret import TICKET
from tools.assignments.tables import decode
from tools.plain.folder import digest

ASSIGNMENT = re.compile(r"assignment[-_ ]?([1-6])(?!\d)")
LARGEST = 200_000_000  # bytes
DEEPEST = 2  # a student's zip within that of the learning platform


@dataclass
class Submission:
    path: str
    version: str = ""
    notebook: Saved | None = None
    fault: str = ""  # why there is no notebook
    tickets: set[str] = field(default_factory=set)
    student: str = ""  # as its metadata say

    @property
    def label(self) -> str:
        return unicodedata.normalize("NFC", self.path).lower()

    @property
    def numbers(self) -> set[int]:
        """The assignments that it claims to be."""
        claims = TICKET.findall(" ".join(self.tickets)) or ASSIGNMENT.findall(self.label)
        return set(map(int, claims))

    def is_named_for(self, student: str) -> bool:
        return any(has_word(self.label, stem(n, student)) for n in range(1, 7))

    def bears(self, students: Iterable[str], ignoring: str = "") -> set[str]:
        """The ids in its path, apart from a file name that we gave."""
        label = self.label
        if ignoring:
            for number in self.numbers:
                label = label.replace(stem(number, ignoring), "/")
        label = re.sub(r"\(\d+\)", "/", ASSIGNMENT.sub("/", label))  # neither is an id
        return {student for student in students if has_word(label, student)}


def has_word(text: str, word: str) -> bool:
    return bool(re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", text))


def is_ignored(path: str) -> bool:
    """Checkpoints, the litter of an operating system, and data that came back."""
    parts = path.split("/")
    return path.endswith(".npz") or any(p.startswith(".") or p == "__MACOSX" for p in parts)


def examine(path: str, content: bytes) -> Submission:
    text = decode(content)
    tickets = {found[0] for found in TICKET.finditer(text)}
    submission = Submission(path, f"v{digest(content)[:8]}", tickets=tickets)
    try:
        notebook = json.loads(text)
        submission.student = str(
            notebook.get("metadata", {}).get("assignment", {}).get("student", "")
        )
        submission.notebook = saved(notebook)
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        is_notebook = path.lower().endswith(".ipynb")
        fault = "The file is damaged." if is_notebook else "The file is not a notebook."
        submission.fault = f"{fault} Save the notebook, and hand it in again."
    return submission


def unpack(path: str, content: bytes, depth: int = 0) -> Iterator[Submission]:
    if not path.lower().endswith(".zip") or depth == DEEPEST:
        yield examine(path, content)
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for entry in archive.infolist():
                inner = f"{path}/{entry.filename.removeprefix('./')}"
                if entry.is_dir() or is_ignored(inner):
                    continue
                if entry.file_size > LARGEST:
                    yield Submission(inner, fault="The file is too large.")
                else:
                    yield from unpack(inner, archive.read(entry), depth + 1)
    except Exception:  # each kind of compression has errors of its own
        yield Submission(path, fault="The zip file is damaged or encrypted.")


def collect(place: Path) -> list[Submission]:
    """Everything in a folder and below it, or in one file."""
    if not place.exists():
        raise ValueError(f"{place} does not exist")
    top = place if place.is_dir() else place.parent
    found: list[Submission] = []
    for file in sorted(place.rglob("*")) if place.is_dir() else [place]:
        path = file.relative_to(top).as_posix()
        if file.is_file() and not is_ignored(path):
            try:
                found += unpack(path, file.read_bytes())
            except OSError as error:
                found.append(Submission(path, fault=f"The file cannot be read: {error.strerror}."))
    if not found:
        raise ValueError(f"{place} holds no submission")
    return found
