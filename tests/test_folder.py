"""Writing into a folder where people work loses nothing, wherever it is interrupted."""

import hashlib
import itertools
import json
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell
from sample_book import notebook

from tools.plain.folder import as_bytes, write

OLD = {"a.txt": b"old a", "deep/b.txt": b"old b", "gone.txt": b"old"}
NEW = {"a.txt": b"new a", "deep/b.txt": b"new b", "added.txt": b"new"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".written.json")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.mark.parametrize("name", ["a.txt", "gone.txt", "added.txt"])
def test_an_edited_file_is_kept_and_named_and_the_others_are_written(tmp_path, name):
    assert write(OLD, tmp_path) == []
    (tmp_path / name).write_bytes(b"mine")
    assert write(NEW, tmp_path) == [name]
    write(NEW, tmp_path)
    assert contents(tmp_path) == NEW | {name: b"mine"}
    (tmp_path / name).unlink()
    assert write(NEW, tmp_path) == [] and contents(tmp_path) == NEW


@pytest.mark.parametrize(
    ("method", "error"), [("write_bytes", OSError), ("replace", KeyboardInterrupt)]
)
def test_an_interrupted_write_leaves_whole_files_that_the_next_one_knows(
    tmp_path, monkeypatch, method, error
):
    real = getattr(Path, method)
    for allowed in range(1 + len(NEW)):
        folder, calls = tmp_path / str(allowed), itertools.count()
        write(OLD, folder)

        def failing(path, argument, calls=calls, allowed=allowed):
            if next(calls) < allowed:
                return real(path, argument)
            if method == "write_bytes":
                real(path, argument[:2])
            raise error

        with monkeypatch.context() as patch, pytest.raises(error):
            patch.setattr(Path, method, failing)
            write(NEW, folder)
        found = contents(folder)
        assert found == OLD or method == "replace", "a full disk changes nothing"
        assert all(content in (OLD.get(name), NEW.get(name)) for name, content in found.items())
        third = dict.fromkeys(NEW, b"third")
        assert write(third, folder) == [] and contents(folder) == third


@pytest.mark.parametrize("record", ['{"a.txt": ["12', "", "[1]"])
def test_a_broken_record_costs_no_file(tmp_path, record):
    write(OLD, tmp_path)
    (tmp_path / ".written.json").write_text(record)
    assert write(NEW, tmp_path) == ["a.txt", "deep/b.txt"]
    assert contents(tmp_path) == OLD | {"added.txt": b"new"}


def test_a_folder_of_the_first_format_is_taken_over(tmp_path):
    """Its record has a digest of each text, or of the sources of a notebook's cells."""
    files = {
        "same.ipynb": notebook("a", new_code_cell("1")),
        "run.ipynb": notebook("a", new_code_cell("1", execution_count=1)),
        "slide.ipynb": notebook("a", new_code_cell("1", metadata={"slideshow": {}})),
        "edited.ipynb": notebook("b", new_code_cell("1")),
        "same.py": "a = 1",
    }
    record = {}
    for name, content in files.items():
        (tmp_path / name).write_bytes(as_bytes(content))
        written = content if name == "same.py" else [("markdown", "a"), ("code", "1")]
        record[name] = hashlib.sha256(json.dumps(written).encode()).hexdigest()
    (tmp_path / ".written.json").write_text(json.dumps(record))
    kept = write(dict.fromkeys(files, b"new"), tmp_path)
    assert kept == ["edited.ipynb", "run.ipynb", "slide.ipynb"]
    assert (tmp_path / "same.ipynb").read_bytes() == (tmp_path / "same.py").read_bytes() == b"new"
