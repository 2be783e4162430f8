"""Make .venv and fill it from requirements.txt. The Makefile runs this before anything else.

A .venv that another Python made is made anew. With --default-python, which says that the user did
not choose this one, that happens only if its set-up failed. --peers adds requirements-peers.txt.

It needs only the standard library, and keeps to syntax that an old Python can read, so as to
tell its user what is wrong.
"""

import hashlib
import os
import runpy
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
SHTNS = "shtns==3.7.5"
FFTW_PROGRAM = "#include <fftw3.h>\nint main(void) { fftw_cleanup(); return 0; }\n"


def succeeds(*command: object) -> bool:
    """Whether a command exists and ends well. Its output is not shown."""
    try:
        return subprocess.run([str(word) for word in command], capture_output=True).returncode == 0
    except OSError:
        return False


def pip_install(*arguments: str, python: Path = PYTHON) -> list:
    return [str(python), "-m", "pip", "install", "--disable-pip-version-check", *arguments]


def keep_pip_in_the_venv() -> None:
    """Overrule the settings that send packages elsewhere. The user's index and proxy stay."""
    os.environ["PIP_USER"] = "0"  # unlike an absent variable, this overrules pip.conf too
    for name in ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT"):
        os.environ.pop(name, None)


def made_by_this_python() -> bool:
    mine = repr((sys.version, os.path.realpath(sys.base_prefix)))
    theirs = "repr((sys.version, os.path.realpath(sys.base_prefix)))"
    return succeeds(PYTHON, "-c", f"import os, sys; sys.exit({theirs} != sys.argv[1])", mine)


def make_venv() -> None:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(
            f"The book needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
            "Name a newer one, as in: make book PYTHON=python3.13"
        )
    subprocess.run([sys.executable, "-m", "venv", "--clear", str(VENV)], check=True)


def install_requirements(chosen: bool) -> None:
    """Install the pinned wheels, unless that was completed for these pins."""
    inputs = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    digest = hashlib.sha256(b"\0".join(inputs)).hexdigest()
    stamp = VENV / "installed"
    retry = not stamp.exists() and sys.version_info[:2] >= OLDEST_PYTHON
    replace = (chosen or retry) and not made_by_this_python()
    if not replace and PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    if replace or not succeeds(PYTHON, "-m", "pip", "--version"):
        make_venv()
    stamp.unlink(missing_ok=True)
    print("Installing the pinned requirements into .venv; this takes a few minutes.", flush=True)
    for command in (
        pip_install("--quiet", "--only-binary", ":all:", "-r", "requirements.txt"),
        # It spoils the plain notebooks, and an older .venv has it.
        [str(PYTHON), "-m", "pip", "uninstall", "-qq", "--yes", "jupyterlab-myst"],
        # Matplotlib's first import may report on its font cache, which would fail a notebook.
        [str(PYTHON), "-c", "import matplotlib.font_manager"],
    ):
        subprocess.run(command, cwd=ROOT, check=True)
    (VENV / "shtns-failed.log").unlink(missing_ok=True)
    stamp.write_text(digest)


def update_library() -> None:
    """Install the library as a link to lib/, and again once it has moved or has a new version."""
    version = runpy.run_path(str(ROOT / "setup.py"))["version"]()
    wanted = ascii((version, ROOT, (VENV / "installed").read_text()))
    stamp = VENV / "linked"
    if not stamp.exists() or stamp.read_text() != wanted:
        command = pip_install("--quiet", "--no-build-isolation", "--no-deps", "--editable", ".")
        subprocess.run(command, cwd=ROOT, check=True)
        stamp.write_text(wanted)


def has_shtns() -> bool:
    return succeeds(PYTHON, "-c", "import shtns")


def can_build_shtns() -> bool:
    """Whether a C compiler is there, and can link a program against FFTW."""
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc"
    flags = " ".join(os.environ.get(name, "") for name in ("CPPFLAGS", "CFLAGS", "LDFLAGS"))
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text(FFTW_PROGRAM)
        command = shlex.split(f"{compiler} {flags}")
        return succeeds(*command, source, "-o", source.with_suffix(""), "-lfftw3")


def build_shtns(log: Path) -> bool:
    """Build and install SHTns. If that fails, leave the build's output in `log`."""
    print("Building SHTns; this takes about a minute.", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        # Its configure script fails if the environment's path has a space, so go through a link.
        link = Path(folder, "venv")
        link.symlink_to(VENV)
        # It is compiled for this processor and this FFTW, so a cached wheel will not do.
        options = ["--no-build-isolation", "--no-deps", "--no-cache-dir", "--force-reinstall"]
        command = pip_install(*options, SHTNS, python=link / "bin" / "python")
        build = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if build.returncode == 0 and has_shtns():
        return True
    log.write_bytes(build.stdout)
    return False


def install_shtns() -> None:
    """Install SHTns if it can be built, and otherwise say in one line how to get it."""
    if has_shtns():
        return
    log = VENV / "shtns-failed.log"
    if not can_build_shtns():
        print(
            "Using ducc0. For SHTns, install a C compiler and FFTW "
            "(Debian, Ubuntu: sudo apt-get install build-essential libfftw3-dev) "
            "and run make again."
        )
    elif log.exists() or not build_shtns(log):
        print(
            "Using ducc0: SHTns did not build. See .venv/shtns-failed.log, "
            "then delete that file and run make again."
        )


def main() -> None:
    keep_pip_in_the_venv()
    try:
        install_requirements(chosen="--default-python" not in sys.argv)
        update_library()
        if "--peers" in sys.argv:
            peers = pip_install("--quiet", "--only-binary", ":all:", "-r", "requirements-peers.txt")
            subprocess.run(peers, cwd=ROOT, check=True)
    except subprocess.CalledProcessError as error:
        sys.exit(
            f"Set-up failed, and the next run will try again: {' '.join(error.cmd)}\n"
            "If pip found no matching distribution, see the platforms in README.md, and name "
            "another Python, as in: make book PYTHON=python3.13"
        )
    if os.name != "nt":  # the build of SHTns runs a shell script
        install_shtns()


if __name__ == "__main__":
    main()
