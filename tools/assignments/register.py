"""The class's folder: its secret, and who has been given which assignment."""

import json
import os
import secrets
from dataclasses import dataclass, field
from pathlib import Path

from tools.assignments.secret import SECRET_BYTES, Case, fingerprint
from tools.assignments.tables import decode
from tools.project import ROOT

SECRET = "secret.txt"
REGISTER = "register.json"
REMEDY = "Restore it from your backup. For a new class, use another folder"


@dataclass
class Register:
    folder: Path
    secret: bytes = field(repr=False)
    names: dict[str, str] = field(default_factory=dict)  # by id
    tickets: dict[str, tuple[int, str]] = field(default_factory=dict)  # assignment and id

    def cases(self) -> dict[str, Case]:
        """All that have been released, by the tickets that they had then."""
        return {
            ticket: Case(self.secret, student, number)
            for ticket, (number, student) in self.tickets.items()
        }

    def enrol(self, names: dict[str, str]) -> None:
        """Nobody is ever removed, so a list may hold just the latecomers."""
        for new in names.keys() - self.names.keys():
            for old in self.names.keys() - names.keys():
                if new.lstrip("0") == old.lstrip("0"):
                    raise ValueError(
                        f"the id {old} has become {new}, and would get other data. "
                        "Format the column as text, and restore its leading zeros"
                    )
        self.names |= {id_: name or self.names.get(id_, "") for id_, name in names.items()}

    def save(self) -> None:
        content = {
            "fingerprint": fingerprint(self.secret),
            "names": self.names,
            "tickets": self.tickets,
        }
        replace(self.folder / REGISTER, json.dumps(content, indent=1).encode())


def replace(path: Path, content: bytes) -> None:
    """An interruption leaves the old file whole."""
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def read_secret(path: Path) -> bytes:
    if not path.exists():
        raise ValueError(f"the secret {path} is lost. {REMEDY}")
    try:
        secret = bytes.fromhex(decode(path.read_bytes()))
    except ValueError:
        secret = b""
    if len(secret) != SECRET_BYTES:
        raise ValueError(f"the secret {path} is damaged. {REMEDY}")
    return secret


def read_register(folder: Path) -> Register:
    path = folder / REGISTER
    if not path.exists():
        raise ValueError(
            f"{path} does not exist. Release the assignments first, or name the class's folder. "
            f"If only this file is lost, releasing again with the old {SECRET} restores it"
        )
    secret = read_secret(folder / SECRET)
    try:
        content = json.loads(path.read_bytes())
        known, names = content["fingerprint"], dict(content["names"])
        tickets = {ticket: (n, student) for ticket, (n, student) in content["tickets"].items()}
    except (AttributeError, KeyError, TypeError, ValueError):
        raise ValueError(f"{path} is damaged. Remove it, and release again to restore it") from None
    if known != fingerprint(secret):
        raise ValueError(f"the secret {folder / SECRET} has changed since the release. {REMEDY}")
    return Register(folder, secret, names, tickets)


def open_register(folder: Path) -> Register:
    """For a release. A secret is made only for a folder that shows no sign of an earlier one."""
    if (folder / REGISTER).exists():
        return read_register(folder)
    if folder.resolve().is_relative_to(ROOT / "_build"):
        raise ValueError(f"`make clean` would remove the secret from {folder}. Use another folder")
    path = folder / SECRET
    if not any((folder / name).exists() for name in (SECRET, "hand-out", "gradebook.csv")):
        if not folder.exists():
            folder.mkdir(parents=True)
            (folder / ".gitignore").write_text("*\n")  # in whichever repository it lies
        with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
            file.write(secrets.token_hex(SECRET_BYTES) + "\n")
        print(f"Made the secret {path}. Back it up now: without it nothing can be marked.")
    return Register(folder, read_secret(path))


def unchanged_cases(register: Register, numbers: set[int]) -> dict[str, Case]:
    """The released cases of some assignments, which must still have the answers that they had."""
    cases = {ticket: c for ticket, c in register.cases().items() if c.number in numbers}
    for ticket, case in cases.items():
        if case.ticket != ticket:
            raise ValueError(
                f"Assignment {case.number} now has other answers than at its release. "
                "Go back to the version of the book, and of NumPy, that released it"
            )
    return cases
