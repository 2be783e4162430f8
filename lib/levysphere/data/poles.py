"""Supply the pole that a Driscoll-Healy grid leaves out.

With n rings at theta = pi j / n, the ring means of a field of degree below n hold no
cos(n theta). That fixes the pole exactly, by an alternating sum over all rings. But the sum carries
every edge in other data to the pole, as a spike. No linear rule is both exact and local, so we look
at the data, and extrapolate from the nearest rings unless they are those of such a field.
"""

import math

import numpy as np

from ..checks import Array
from ..sphere import transforms


def complete(values: Array, geometry: str) -> tuple[Array, str]:
    """The values and the geometry for ducc0, which needs both poles or neither."""
    if geometry == "DH":
        return _with_pole(values, _last_pole(values)), "CC"
    if geometry == "DHflip":
        return complete(values[::-1], "DH")[0][::-1], "CC"
    return values, geometry


def _with_pole(values: Array, pole: float) -> Array:
    return np.vstack([values, np.full(values.shape[1], pole)])


def _last_pole(values: Array) -> float:
    means, n = values.mean(axis=1), len(values)
    terms = (-1.0) ** (n - 1 - np.arange(n)) * means
    terms[0] /= 2
    exact = 2 * terms.sum()
    if n < 6:  # every ring is near
        return exact
    # Around a pole the means are even in the distance: fit 1, theta**2 and theta**4.
    local = float(means[-3:] @ [0.1, -0.6, 1.5])
    spike, size = abs(exact - local), abs(values).max()

    # If cos((n - 1) theta) is absent too, to single precision, the degree is lower still.
    next_term = abs(terms @ (1 + np.cos(np.pi * np.arange(n) / n)))
    if next_term <= min(1e-7 * math.sqrt(n) * size, 1e-3 * spike + 1e-13 * n * size):
        return exact
    # Any means fit the degree n - 1, but the orders from 2 on have more rings than unknowns.
    misfit, top = transforms.misfit(_with_pole(values, exact))
    if misfit > spike / 100:
        return local
    if top > 100 * max(misfit, 1e-14 * size):  # they fit, and reach that degree themselves
        return exact
    # Only the means can tell. Such a degree makes most rings oscillate, and an edge only a few.
    return exact if spike <= 10 * np.median(abs(np.diff(means[-12:], 3))) else local
