"""The version, which moves with the code. All else is in pyproject.toml.

It is 0.2.N+D. N counts the commits that changed the library, and orders the releases. D is a
digest of the library's files: pip replaces a package only if the version differs, and a
downloaded archive or an edited checkout has no count of its own.
"""

import hashlib
import subprocess
from email import message_from_bytes
from pathlib import Path

ROOT = Path(__file__).resolve().parent
CODE = ["lib", "pyproject.toml"]  # the latter names the dependencies


def commits() -> int:
    command = ["git", "--git-dir=.git", "rev-list", "--count", "--full-history", "HEAD"]
    try:
        return int(
            subprocess.check_output([*command, "--", *CODE], cwd=ROOT, stderr=subprocess.DEVNULL)
        )
    except (OSError, subprocess.CalledProcessError):  # no git, or no history
        return 0


def digest() -> str:
    paths = [*ROOT.glob("lib/**/*.py"), *ROOT.glob("pyproject.toml")]
    files = sorted(path.relative_to(ROOT).as_posix() for path in paths)
    texts = [(name, (ROOT / name).read_text(encoding="utf-8")) for name in files]
    return hashlib.sha256(ascii(texts).encode()).hexdigest()[:7]


def version() -> str:
    if (ROOT / "PKG-INFO").exists():  # a source distribution keeps the version that it was given
        return message_from_bytes((ROOT / "PKG-INFO").read_bytes())["Version"]
    return f"0.2.{commits()}+d{digest()}"


if __name__ == "__main__":
    from setuptools import setup

    setup(version=version())
