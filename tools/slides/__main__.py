"""Write decks into _build/slides, without building the book:  python -m tools.slides [WEEK ...]"""

import argparse
import sys

from tools.plain.drawn import drawn_book
from tools.plain.folder import report, write
from tools.project import ROOT
from tools.slides.building import slides

FOLDER = ROOT / "_build" / "slides"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.slides", description=__doc__)
    parser.add_argument("weeks", nargs="*", type=int, help="default: all")
    weeks = parser.parse_args().weeks or None
    try:
        drawn_book(ROOT)
        report(write(slides(ROOT, weeks), FOLDER), FOLDER)
    except (OSError, ValueError) as error:
        sys.exit(f"No slides: {error}")
    print(f"The slides are in {FOLDER}")


if __name__ == "__main__":
    main()
