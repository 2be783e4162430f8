"""Checks for the computer exercises. A notebook calls `check_exercise`.

There is a file for each part of the book, with a check for each name in a stub.
"""

from collections.abc import Mapping

import numpy as np

from . import beyond, euler_maruyama, further, numerics, setting, spectral  # noqa: F401
from .answer import CHECKS, Answer, Check, NotAttempted, Wrong

RIGHT, UNTOUCHED = "Right.", "Not attempted yet."


def verdict(check: Check, names: Mapping[str, object]) -> str:
    name = check.__name__
    if name not in names:
        return f"{UNTOUCHED} Run the cell above, which must define {name}."
    try:
        with np.errstate(all="ignore"):
            check(Answer(name, names[name]))
    except NotAttempted:
        return UNTOUCHED
    except Wrong as fault:
        return f"Wrong. {fault}"
    except Exception as error:  # the notebook must run on, whatever the answer is
        return f"The check could not judge this ({type(error).__name__}: {error})."
    return RIGHT


def check_exercise(label: str, names: Mapping[str, object]) -> None:
    """Print whether an exercise's answers, which are among `names`, are right."""
    if label not in CHECKS:
        print(f"There is no check for {label}.")
        return
    verdicts = {check.__name__: verdict(check, names) for check in CHECKS[label]}
    if len(set(verdicts.values())) == 1:
        print(verdicts.popitem()[1])
    else:
        for name, text in verdicts.items():
            print(f"{name}: {text}")
