"""Release the assignments to a class, and mark what it hands in."""

import argparse
import sys
from pathlib import Path

from tools.assignments.mark import mark
from tools.assignments.mysteries import MYSTERIES
from tools.assignments.release import release
from tools.plain.book import read_book
from tools.project import CLASS_FOLDER, ROOT


def parser() -> argparse.ArgumentParser:
    both = argparse.ArgumentParser(prog="python -m tools.assignments", description=__doc__)
    commands = both.add_subparsers(dest="command", required=True)
    releasing = commands.add_parser("release", help="write each student's files")
    releasing.add_argument("class_list", type=Path, help="a CSV file with the columns id and name")
    releasing.add_argument(
        "--assignment", type=int, nargs="+", choices=MYSTERIES, help="default: all six"
    )
    marking = commands.add_parser("mark", help="write the gradebook and the feedback")
    marking.add_argument("submissions", type=Path, help="a folder, a zip file or one notebook")
    for command in (releasing, marking):
        command.add_argument(
            "--folder",
            type=Path,
            default=ROOT / CLASS_FOLDER,
            help=f"holds the secret, the students' files and the marks; default: {CLASS_FOLDER}",
        )
    return both


def main(arguments: list[str] | None = None) -> None:
    options = parser().parse_args(arguments)
    folder = options.folder.expanduser()
    try:
        if options.command == "release":
            numbers = options.assignment or list(MYSTERIES)
            release(read_book(ROOT), options.class_list.expanduser(), numbers, folder)
        else:
            mark(options.submissions.expanduser(), folder)
    except (OSError, ValueError) as error:
        sys.exit(f"Stopped: {error}")


if __name__ == "__main__":
    main()
