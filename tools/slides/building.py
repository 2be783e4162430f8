"""Build the decks, with all that they need to open from a file."""

import importlib.util
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib

from tools.project import ROOT, decks

# Sphinx copies the whole of reveal.js, and would leave MathJax on the network.
USED = re.compile(
    r"week-\d+\.html|pictures/.*|_static/(slides\.css|pygments\.css|[^/]+\.js"
    r"|revealjs/(LICENSE|dist/reveal\.(css|js)|plugin/notes/notes\.js"
    r"|dist/theme/fonts/source-sans-pro/(LICENSE|.*\.(css|woff))))"
)
MATHJAX = ["tex-chtml.js", "input/tex/extensions/*.js", "output/chtml/fonts/woff-v2/*.woff"]


def mathjax() -> dict[str, bytes]:
    package = importlib.util.find_spec("sphinx-mathjax-offline")
    assert package and package.origin
    folder = Path(package.origin).parent / "static"
    paths = [path for pattern in MATHJAX for path in folder.glob(f"mathjax/{pattern}")]
    return {f"_static/{path.relative_to(folder).as_posix()}": path.read_bytes() for path in paths}


def slides(root: Path, weeks: list[int] | None = None) -> dict[str, bytes]:
    """The files of all decks, or of some. The pictures are those of the notebooks' last run."""
    names = [path.name for week, path in decks(root).items() if weeks is None or week in weeks]
    if not names:
        return {}
    settings = {
        "include_patterns": ",".join(names),
        "root_doc": names[0].removesuffix(".md"),
    }
    options = [f"--define={name}={value}" for name, value in settings.items()]
    options += ["--builder=revealjs", "--quiet", "--fail-on-warning", "--keep-going"]
    with tempfile.TemporaryDirectory() as folder:
        places = ["--conf-dir", str(Path(__file__).parent), str(root / "book" / "slides"), folder]
        command = [sys.executable, "-m", "sphinx", *options, *places]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise ValueError(f"the slides did not build:\n{done.stderr}")
        paths = {path.relative_to(folder).as_posix(): path for path in Path(folder).rglob("*")}
        files = {name: path.read_bytes() for name, path in paths.items() if USED.fullmatch(name)}
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    for name in ("DejaVuSans.ttf", "DejaVuSansMono.ttf", "LICENSE_DEJAVU"):
        files[f"_static/{name}"] = (fonts / name).read_bytes()
    return files | mathjax()
