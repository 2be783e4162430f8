"""The version moves with the library's code, and with nothing else."""

import runpy
import shutil
import subprocess

import pytest
from packaging.version import Version

from tools.project import ROOT


def version(root):
    return Version(runpy.run_path(shutil.copy(ROOT / "setup.py", root))["version"]())


def edit(root, name, text):
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_text(text)
    return version(root)


def commit(root):
    settings = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "A change"]):
        subprocess.run(["git", *settings, *command], cwd=root, check=True, capture_output=True)
    return version(root)


def test_an_archive_without_history_has_a_version_of_its_own(tmp_path):
    first = edit(tmp_path, "lib/levysphere/a.py", "a = 1")
    assert first > Version("0.1.0")
    assert edit(tmp_path, "book/page.md", "text") == first
    assert edit(tmp_path, "lib/levysphere/a.py", "a = 2") != first


@pytest.mark.skipif(shutil.which("git") is None, reason="git is not installed")
def test_a_later_commit_has_a_higher_version(tmp_path):
    versions = []
    for value in (1, 2, 1):
        edit(tmp_path, "lib/levysphere/a.py", f"a = {value}")
        versions.append(commit(tmp_path))
    assert versions[0] < versions[1] < versions[2]
    edit(tmp_path, "book/page.md", "text")
    assert commit(tmp_path) == versions[2]
