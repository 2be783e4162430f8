"""Citations and the list of references in Markdown, worded as in the book."""

import re
from pathlib import Path

from pybtex.backends.markdown import Backend
from pybtex.database import Entry, parse_file
from pybtex.richtext import Text
from pybtex.style.formatting.plain import Style


class Markdown(Backend):
    """Escapes less than pybtex does: a front end may take an escaped bracket for maths."""

    # On a line of its own, a year would start a numbered list.
    symbols = {**Backend.symbols, "newblock": " "}

    def format_str(self, text: str) -> str:
        return re.sub(r"([*_<])", r"\\\1", text)


class Bibliography:
    def __init__(self, paths: list[Path]) -> None:
        self.entries: dict[str, Entry] = {}
        for path in paths:
            self.entries.update(parse_file(path, encoding="utf-8").entries)

    def authors(self, key: str) -> str:
        persons = self.entries[key].persons
        names = [
            str(Text.from_latex(" ".join(person.prelast_names + person.last_names)))
            for person in persons.get("author") or persons["editor"]
        ]
        return " and ".join(names) if len(names) < 3 else f"{names[0]} *et al.*"

    def cite(self, keys: list[str], textual: bool) -> str:
        """A citation, linked to the list at the end of the same notebook."""
        parts = []
        for key in keys:
            if key not in self.entries:
                raise ValueError(f"the bibliography has no entry {key}")
            authors, year = self.authors(key), self.entries[key].fields["year"]
            if textual:
                parts.append(f"{authors} [[{year}](#cite-{key})]")
            else:
                parts.append(f"[{authors}, {year}](#cite-{key})")
        return ", ".join(parts) if textual else f"[{', '.join(parts)}]"

    def references(self, keys: set[str]) -> str:
        entries = Style().format_entries([self.entries[key] for key in sorted(keys)])
        return "\n".join(
            f'- <a id="cite-{entry.key}"></a>{entry.text.render(Markdown())}' for entry in entries
        )
