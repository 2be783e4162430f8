"""Write files into a folder where people work, and lose nothing that they have changed."""

import hashlib
import json
import shutil
import time
from collections.abc import Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode

RECORD = ".written.json"  # for each file, the digests of what we may have written there
DRAFTS = ".writing"
Files = Mapping[str, bytes]  # by their paths in the folder


def as_bytes(content: NotebookNode | str) -> bytes:
    return (content if isinstance(content, str) else nbformat.writes(content) + "\n").encode()


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def matches_first_format(path: Path, recorded: str) -> bool:
    """The first format has one digest, of a text or of the cells' sources. Check the rest here."""
    try:
        text = path.read_text(encoding="utf-8")
        content: object = text
        if path.suffix == ".ipynb":
            notebook = nbformat.reads(text, as_version=4)
            if set(notebook.metadata) - {"kernelspec", "language_info"} or any(
                cell.get("execution_count") or cell.metadata not in ({}, {"tags": ["answer"]})
                for cell in notebook.cells
            ):
                return False
            content = [(cell.cell_type, cell.source) for cell in notebook.cells]
    except (ValueError, nbformat.ValidationError):
        return False
    return digest(json.dumps(content).encode()) == recorded


def read_record(folder: Path) -> dict[str, list[str]]:
    """Without a record that can be read, every file that differs counts as edited."""
    try:
        record = dict(json.loads((folder / RECORD).read_bytes()))
    except (FileNotFoundError, TypeError, ValueError):
        return {}
    for name, recorded in record.items():
        if isinstance(recorded, str):
            path = folder / name
            untouched = path.is_file() and matches_first_format(path, recorded)
            record[name] = [digest(path.read_bytes())] if untouched else []
    return record


def edited(files: Files, folder: Path) -> list[str]:
    """The files, of this writing or of an earlier one, that hold what we did not write."""
    record, found = read_record(folder), []
    for name in sorted({*record, *files}):
        if (folder / name).exists():
            content = (folder / name).read_bytes()
            if content != files.get(name) and digest(content) not in record.get(name, []):
                found.append(name)
    return found


def set_aside(names: list[str], folder: Path) -> Path:
    """Move files into a new folder under replaced/, and return that."""
    store = folder / "replaced" / time.strftime("%Y-%m-%d-%H%M%S")
    store.mkdir(parents=True)
    for name in names:
        (store / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).replace(store / name)
    return store


def write(files: Files, folder: Path) -> list[str]:
    """Write the files and remove those of an earlier writing, except for the edited ones.

    Returns the names of these. Wherever it is interrupted, each file is whole and is recognised.
    """
    old, kept = read_record(folder), edited(files, folder)
    after = {name: [digest(content)] for name, content in files.items()}
    meanwhile = {name: old.get(name, []) + after.get(name, []) for name in old | after}
    steps = [
        (RECORD, json.dumps(meanwhile).encode()),
        *((name, content) for name, content in files.items() if name not in kept),
    ]
    drafts = folder / DRAFTS
    drafts.mkdir(parents=True, exist_ok=True)
    try:
        # All is drafted first, so that a full disk changes nothing.
        for number, (_, content) in enumerate(steps):
            (drafts / str(number)).write_bytes(content)
        (drafts / RECORD).write_text(json.dumps(after, indent=1, sort_keys=True))
        for number, (name, _) in enumerate(steps):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (drafts / str(number)).replace(folder / name)
        for name in old.keys() - after.keys() - set(kept):
            (folder / name).unlink(missing_ok=True)
        (drafts / RECORD).replace(folder / RECORD)
    finally:
        shutil.rmtree(drafts, ignore_errors=True)
    return kept


def report(kept: list[str], folder: Path) -> None:
    if kept:
        print("Kept as you left them. To get one anew, rename it and run this command again:")
        print("\n".join(f"  {folder / name}" for name in kept))
