"""Read the numbers from a saved notebook. Nothing in it is run."""

import math
import re
from dataclasses import dataclass
from typing import Any

from tools.assignments.mystery import Answers, Quantity

NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?")
THOUSANDS = re.compile(r"[1-9]\d{0,2}([, ]\d{3})+")
PASTED = re.compile(r"""(?:np\.(?:float|int)\d*|float|int)\((.*)\)|['"](.*)['"]""")


@dataclass
class Saved:
    """The code of a notebook's cells, and what they printed when they were last run."""

    code: str
    printed: str


def joined(text: str | list[str]) -> str:
    return "".join(text)


def saved(notebook: dict[str, Any]) -> Saved:
    """More lenient than nbformat, which refuses a notebook for a doubled cell id."""
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return Saved(
        "\n".join(joined(cell["source"]) for cell in cells),
        "".join(joined(output.get("text", "")) for output in outputs),
    )


def as_number(text: str, whole: bool = False) -> float | None:
    """A finite number, with a decimal point or comma. In a whole one, 12,500 has thousands."""
    text = re.sub(r"(?<=\d)_(?=\d)", "", text.replace("\N{MINUS SIGN}", "-")).strip()
    if pasted := PASTED.fullmatch(text):
        text = pasted[1] or pasted[2] or ""
    if whole and THOUSANDS.fullmatch(text):
        text = re.sub(r"\D", "", text)
    if not NUMBER.fullmatch(text):
        return None
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else None


def entries(notebook: Saved, quantity: Quantity) -> list[str]:
    """What is assigned to the quantity's variable, anywhere, other than None."""
    pattern = rf"^[ \t]*{quantity.variable}[ \t]*=(?!=)([^#;\n]*)"
    found = [text.strip() for text in re.findall(pattern, notebook.code, re.MULTILINE)]
    return [text for text in found if text not in ("", "None", "...")]


def is_untouched(notebook: Saved, quantities: tuple[Quantity, ...]) -> bool:
    return not any(entries(notebook, q) or shown(notebook, q) for q in quantities)


def shown(notebook: Saved, quantity: Quantity) -> set[float | None]:
    """The values that the notebook told its student."""
    pattern = rf"^{quantity.variable} will be read as (\S+)"
    return {as_number(text) for text in re.findall(pattern, notebook.printed, re.MULTILINE)}


def read_answer(notebook: Saved, quantity: Quantity) -> float:
    """A typed number counts as it stands, and an expression by the value that was shown."""
    texts = entries(notebook, quantity)
    values = {as_number(text, quantity.whole) for text in texts}
    has_expression = None in values or not texts
    was_shown = shown(notebook, quantity)
    if was_shown and (has_expression or (len(values) > 1 and was_shown <= values)):
        values = was_shown
    numbers = sorted(value for value in values if value is not None)
    if len(numbers) == 1:
        return numbers[0]
    if numbers:
        raise ValueError(f"{quantity.variable} has the values {' and '.join(map(str, numbers))}.")
    if texts:
        raise ValueError(
            f"{quantity.variable} = {texts[-1][:40]} is not a finite number, "
            "and no saved output shows one for it. Type the number out."
        )
    raise ValueError(f"{quantity.variable} is not answered.")


def read_answers(notebook: Saved, quantities: tuple[Quantity, ...]) -> Answers:
    answers, faults = {}, []
    for quantity in quantities:
        try:
            answers[quantity.name] = read_answer(notebook, quantity)
        except ValueError as error:
            faults.append(str(error))
    if faults:
        raise ValueError(" ".join(faults))
    return answers


def from_output(notebook: Saved, quantities: tuple[Quantity, ...]) -> list[str]:
    """The variables that are not typed out as one number, and were read from a saved output."""
    names = []
    for quantity in quantities:
        typed = {as_number(text, quantity.whole) for text in entries(notebook, quantity)}
        if typed != {read_answer(notebook, quantity)}:
            names.append(quantity.variable)
    return names
