"""Have Sphinx write LaTeX, and TeX set it.

The notebooks' outputs come from the same cache as the site's. A run that fails leaves no PDF.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tools.project import ROOT
from tools.website.building import jupyter_book

# Debian's packages, each with a program or a TeX file that shows it to be installed.
PROGRAMS = {"latexmk": "latexmk", "texlive-xetex": "xelatex"}
TEX_FILES = {
    "texlive-latex-extra": "tcolorbox.sty",
    "texlive-fonts-recommended": "txfonts.sty",
    "fonts-freefont-otf": "FreeSerif.otf",
}
ERROR = re.compile(r"^!.*(?:\n.*){0,4}", re.MULTILINE)
# What TeX only warns of, though it spoils the book.
FAULT = re.compile(
    r"^Missing character: .*|^LaTeX Warning: (?:.* undefined|Float too large).*", re.MULTILINE
)
OVERFULL = re.compile(r"^Overfull \\hbox \(([\d.]+)pt too wide\).* lines? (\d+)", re.MULTILINE)
MARGIN = 50  # points: a line that sticks out by more than this is at the paper's edge


class BuildError(Exception):
    """The reason why there is no PDF."""


def has_tex_file(name: str) -> bool:
    if shutil.which("kpsewhich") is None:
        return False
    return subprocess.run(["kpsewhich", name], capture_output=True).returncode == 0


def require_tex() -> None:
    missing = [package for package, name in PROGRAMS.items() if shutil.which(name) is None]
    missing += [package for package, name in TEX_FILES.items() if not has_tex_file(name)]
    if missing:
        raise BuildError(
            "Parts of TeX are missing. On Debian or Ubuntu:\n"
            f"    sudo apt-get install --no-install-recommends {' '.join(missing)}"
        )


def write_latex(root: Path) -> Path:
    """Run Jupyter Book as strictly as for the site, and return the LaTeX file that it writes."""
    folder = root / "_build" / "latex"
    shutil.rmtree(folder, ignore_errors=True)
    command = jupyter_book(root, "--builder", "latex", "--quiet")
    print("Writing LaTeX; notebooks that are not in the cache are run first.", flush=True)
    if subprocess.run(command, stdout=subprocess.DEVNULL).returncode:
        raise BuildError("Jupyter Book failed, for the reasons above.")
    return folder / "book.tex"


def wide_lines(log: str, source: Path) -> list[tuple[float, str]]:
    """By how many points each overfull line sticks out, and a message that quotes its source."""
    lines, found = source.read_text(encoding="utf-8").split("\n"), []
    for width, number in OVERFULL.findall(log):
        # TeX names the line on which a display ends, so look back past the closing commands.
        before = map(str.strip, reversed(lines[: int(number)]))
        quote = next((line for line in before if line and not line.startswith("\\end")), "")[:160]
        found.append((float(width), f"{float(width):.0f} pt too wide, at line {number}: {quote}"))
    return list(dict.fromkeys(found))


def typeset(source: Path, target: Path) -> None:
    """Run TeX on `source`, and move the result to `target` if nothing is wrong with it."""
    draft, log_file = source.with_suffix(".pdf"), source.with_suffix(".log")
    command = ["latexmk", "-norc", "-xelatex", "-interaction=nonstopmode", "-halt-on-error"]
    try:
        run = subprocess.run(
            [*command, source.name],
            cwd=source.parent,
            env=os.environ | {"max_print_line": "10000"},  # or TeX breaks its messages
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        log = log_file.read_text(encoding="utf-8", errors="replace") if log_file.exists() else ""
        # After an error every reference is undefined, which is not worth telling.
        faults = ERROR.findall(log) or list(dict.fromkeys(FAULT.findall(log)))
        for width, message in wide_lines(log, source):
            if width > MARGIN:
                faults.append(message)
            else:
                print(message, file=sys.stderr)
        if run.returncode and not faults:
            faults.append(run.stderr.decode(errors="replace")[-2000:])
        if faults:
            raise BuildError("\n".join([*faults, f"See {source} and its log."]))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def main(root: Path = ROOT) -> int:
    target = root / "_build" / "book.pdf"
    try:
        require_tex()
        target.unlink(missing_ok=True)  # an earlier book must not pass for this one
        source = write_latex(root)
        print("Running TeX.", flush=True)
        typeset(source, target)
    except BuildError as error:
        print(f"No PDF was made. {error}", file=sys.stderr)
        return 1
    print(f"The book is in {target}")
    return 0
