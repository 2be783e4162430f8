"""The student's folder as a zip file."""

import io
import zipfile
from pathlib import Path

from tools.plain.folder import Files, digest, edited

ZIP = "student.zip"


def zipped(files: Files, folder: Path) -> bytes:
    """The kit's files for students, with the edits that the instructor has made to them.

    Their folder is named after its content, so that another hand-out unpacks beside it.
    """
    own = {name: (folder / name).read_bytes() for name in edited(files, folder) if name in files}
    chosen = {
        name.removeprefix("student/"): content
        for name, content in sorted({**files, **own}.items())
        if name.startswith("student/")
    }
    top = "levy-course-" + digest(repr([(n, digest(c)) for n, c in chosen.items()]).encode())[:6]
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in chosen.items():
            entry = zipfile.ZipInfo(f"{top}/{name}")
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def strangers(files: Files, folder: Path) -> list[Path]:
    """What else is in the student's folder, such as a checkpoint with a teacher's trial answers."""
    student = folder / "student"
    ours = {folder / name for name in files}
    folders = {parent for path in ours for parent in path.parents if parent.is_relative_to(student)}
    return sorted({path for parent in folders for path in parent.iterdir()} - ours - folders)
