"""Write the course kit.

student/      the chapters without solutions, a problem sheet for each, the appendix, the library
student.zip   the same, to hand out
instructor/   the same with solutions; slides, assignments, a syllabus, a rubric, an oral exam

A file that you have edited there is kept.
"""

import argparse
import sys
from pathlib import Path

from tools.course.hand_out import ZIP, strangers, zipped
from tools.course.kit import kit
from tools.plain.drawn import drawn_book
from tools.plain.folder import edited, report, set_aside, write
from tools.project import ROOT


def write_kit(root: Path, folder: Path, force: bool) -> None:
    book, failures = drawn_book(root)
    if failures:
        raise ValueError(f"{'; '.join(failures)}. `make book` shows the traceback")
    files = kit(book)
    if force and (names := edited(files, folder)):
        print(f"Your edited files are now in {set_aside(names, folder)}")
    kept = write({**files, ZIP: zipped(files, folder)}, folder)
    print(f"Hand out {folder / ZIP}, which holds the folder {folder / 'student'}.")
    print(f"Keep {folder / 'instructor'}, which has the solutions. Start with its README.md.")
    report(kept, folder)
    if any(name.startswith("student/") and name in files for name in kept):
        print("The zip has the student's files with your edits.")
    for path in strangers(files, folder):
        print(f"Not in the zip, so check it before you hand out the folder itself: {path}")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m tools.course",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--output", type=Path, default=ROOT / "_build" / "course", help="default: _build/course"
    )
    parser.add_argument(
        "--force", action="store_true", help="move edited files into replaced/, and write them anew"
    )
    options = parser.parse_args()
    try:
        write_kit(ROOT, options.output, options.force)
    except (OSError, ValueError) as error:
        sys.exit(f"No new course kit: {error}")


if __name__ == "__main__":
    main()
