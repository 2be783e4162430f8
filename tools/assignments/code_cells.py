"""The code that every assignment has. It runs without the teaching tools."""

from tools.assignments.mystery import Mystery
from tools.assignments.names import practice_file

LOAD = """\
import matplotlib.pyplot as plt
import numpy as np
from scipy import optimize, stats

import levysphere as ls

ticket = "{ticket}"  # tells the marking whose notebook this is: leave it as it is


def load(name):
    "The arrays of a file beside this notebook. Sums need double precision."
    with np.load(name) as file:
        arrays = dict(file)
    return {{key: a.astype(float) if a.dtype.kind == "f" else a for key, a in arrays.items()}}


practice = load("{practice}")
mine = load("{own}")
assert mine.pop("ticket", "practice") == ticket, "These data belong to another notebook."
"""
CHECK = """\
practice_answers = {answers}
allowed_misses = {allowances}


def check_practice(**found):
    "For example: check_practice({example})"
    for name, value in found.items():
        true = practice_answers[name]
        verdict = "within" if abs(value - true) <= allowed_misses[name] else "OUTSIDE"
        print(f"{{name}} = {{value:.7g}} against {{true:.7g}}: {{verdict}} the tolerance")
"""
# answers.py reads the lines that this prints.
PREVIEW = """\
for name in {variables}:
    value = globals().get(name)
    if value is None:
        print(name, "is not answered yet")
    elif isinstance(value, tuple):
        print(name, "has a comma: write a decimal point, and nothing between thousands")
    elif np.size(value) == 1 and np.asarray(value).dtype.kind in "iuf" and np.isfinite(value):
        print(name, "will be read as", np.asarray(value).item())
    else:
        print(name, "is not one finite number: type it out, without quotation marks")
"""


def load_cell(number: int, ticket: str, own_file: str) -> str:
    return LOAD.format(ticket=ticket, practice=practice_file(number), own=own_file)


def check_cell(practice: Mystery) -> str:
    truth = practice.truth()
    return CHECK.format(
        answers={name: float(f"{value:.9g}") for name, value in truth.items()},
        allowances={
            q.name: float(f"{q.allowance(truth[q.name]):.4g}") for q in practice.quantities
        },
        example=f"{practice.quantities[0].name}=1.5",
    )


def answer_cell(mystery: Mystery) -> str:
    return "\n".join(f"{quantity.variable} = None" for quantity in mystery.quantities)


def preview_cell(mystery: Mystery) -> str:
    return PREVIEW.format(variables=[quantity.variable for quantity in mystery.quantities])
