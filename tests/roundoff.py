"""A comparison that holds on any processor."""

import numpy as np
from numpy.testing import assert_allclose


def assert_close(found, expected, relative):
    """Round-off grows with the largest of the numbers, also in an entry that is small."""
    assert_allclose(found, expected, rtol=0, atol=relative * np.abs(expected).max(initial=0))
