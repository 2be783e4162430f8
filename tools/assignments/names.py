"""The names of a student's files."""

import hashlib
import re
import unicodedata


def stem(number: int, student: str) -> str:
    """A name that every file system takes, and that no other id gets."""
    ascii_id = unicodedata.normalize("NFKD", student).encode("ascii", "ignore").decode()
    safe = re.sub(r"[^a-z0-9]+", "-", ascii_id).strip("-")[:40]
    if safe != student:
        safe += "-" + hashlib.sha256(student.encode()).hexdigest()[:6]
    return f"assignment-{number}-{safe}"


def practice_file(number: int) -> str:
    return f"practice-{number}.npz"
