"""Write the kit into its folder without losing what a teacher has changed there."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode

RECORD = ".written.json"
Files = Mapping[str, NotebookNode | str]  # notebooks and texts, by their paths


def digest(content: NotebookNode | str) -> str:
    """Of a notebook only the cells' sources count, since to run it is not to edit it."""
    kept = content if isinstance(content, str) else [(c.cell_type, c.source) for c in content.cells]
    return hashlib.sha256(json.dumps(kept).encode()).hexdigest()


def is_edited(path: Path, known_digests: list[str | None]) -> bool:
    try:
        text = path.read_text(encoding="utf-8")
        content = nbformat.reads(text, as_version=4) if path.suffix == ".ipynb" else text
        return digest(content) not in known_digests
    except FileNotFoundError:
        return False
    except (ValueError, nbformat.ValidationError):
        return True


def write(files: Files, folder: Path, force: bool = False) -> None:
    """Write the files and remove those of an earlier kit, or refuse and change nothing."""
    record = folder / RECORD
    old = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
    new = {name: digest(content) for name, content in files.items()}
    edited = [n for n in sorted(old | new) if is_edited(folder / n, [old.get(n), new.get(n)])]
    if edited and not force:
        raise ValueError(
            "nothing was written, because these have been edited. Move them away, "
            "or overwrite them with `make course FORCE=yes`:"
            + "".join(f"\n  {folder / name}" for name in edited)
        )
    for name in old.keys() - new.keys():
        (folder / name).unlink(missing_ok=True)
    for name, content in files.items():
        text = content if isinstance(content, str) else nbformat.writes(content) + "\n"
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    record.write_text(json.dumps(new, indent=1) + "\n", encoding="utf-8")


def strangers(files: Files, folder: Path) -> list[Path]:
    """Other files in the students' folder, such as checkpoints with a teacher's trial answers."""
    found = sorted(path for path in (folder / "student").rglob("*") if path.is_file())
    return [path for path in found if path.relative_to(folder).as_posix() not in files]
