"""Write the course kit.

student/chapters      the chapters without solutions, with a cell for each answer
student/problems      a problem sheet for each chapter
instructor/chapters   the chapters with solutions
instructor/solutions  a solution sheet for each chapter
*/lib                 the library's source, to read: the chapters link to it
"""

import argparse
import sys
from pathlib import Path

from tools.course.notebooks import kit, library
from tools.plain.book import read_book
from tools.plain.folder import Files, strangers, write
from tools.project import ROOT


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m tools.course",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--output", type=Path, default=ROOT / "_build" / "course", help="default: _build/course"
    )
    parser.add_argument("--force", action="store_true", help="overwrite edited notebooks")
    options = parser.parse_args()
    try:
        book = read_book(ROOT)
        notebooks = kit(book)
        files: Files = {**notebooks, **library(book)}
        write(files, options.output, options.force)
    except (OSError, ValueError) as error:
        sys.exit(f"No course kit: {error}")
    print(f"Wrote {len(notebooks)} notebooks. Hand out {options.output / 'student'},")
    print(f"and keep {options.output / 'instructor'}, which has the solutions.")
    for path in strangers(files, options.output):
        print(f"Not part of the kit, so check it before you hand it out: {path}")


if __name__ == "__main__":
    main()
