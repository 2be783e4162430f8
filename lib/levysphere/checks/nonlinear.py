"""What a nonlinear equation refuses, and why."""

import math
from fractions import Fraction
from typing import Any, NoReturn

import numpy as np

from .arguments import Array, choice, instance
from .times import step_size

_NO_FORMULA = (
    "equation must be a HeatEquation here: f couples the modes of a SemilinearEquation, so that "
    "its moments, errors and rates have no formula. Estimate them with monte_carlo, or take its "
    "linear part, .equation"
)


class WithoutMoments:
    """Has the methods of a linear equation's moments, only to say why they do not exist."""

    def mean(self, *arguments: Any, **options: Any) -> NoReturn:
        """Refused: there is no formula."""
        raise TypeError(_NO_FORMULA)

    cumulant = second_moment = variance = covariance = mean


def linear(equation: Any, kind: type) -> None:
    """The equation of an exact moment or error."""
    if isinstance(equation, WithoutMoments):
        raise TypeError(_NO_FORMULA)
    instance("equation", equation, kind, "a HeatEquation")


def semilinear_schemes(entries: list[Any], flow: Any) -> None:
    """Entries (scheme, steps, degree) that can step together, perhaps beside the noise."""
    names = ["backward", "forward", "exponential", "accelerated", "splitting"]
    schemes, counts = [scheme for scheme, *_ in entries], []
    for scheme, steps, _ in entries:
        if isinstance(scheme, str) and scheme == "exact":
            raise ValueError(
                "scheme must take steps for a SemilinearEquation, since f(X) depends on the whole "
                "path: use 'accelerated' or 'backward', with very many steps for a reference"
            )
        if not hasattr(scheme, "factor"):
            choice("scheme", scheme, [*names, "noise"])
        if scheme != "noise":
            counts.append(step_size(Fraction(1), steps, str(scheme)).denominator)
    if set(schemes) == {"noise"}:
        raise ValueError("scheme='noise' alone needs no nonlinearity: simulate .equation instead")
    if math.lcm(*counts) > 16 * max(counts):
        raise ValueError(
            f"steps {counts} have too few common factors to share one noise, which would be drawn "
            f"on {math.lcm(*counts)} intervals: take numbers that divide each other"
        )
    if "splitting" in schemes and flow is None:
        raise ValueError("scheme='splitting' needs the flow of f: SemilinearEquation(..., flow=)")


def require_bounded(state: Array, time: float, scheme: Any, steps: int) -> None:
    """Stop a run that has blown up."""
    # Short dot products: for a long one, BLAS starts threads that hinder those of the transforms.
    rows = state.reshape(len(state), -1, math.isqrt(state.shape[1]))
    if not np.vecdot(rows, rows).sum() < 1e200:
        raise ValueError(
            f"the solution blew up at t = {time:.6g}, with scheme={scheme!r} and steps={steps}: "
            "its norm passed 1e100, or f was not finite. Take more steps; or, if f pulls large "
            "values back as -x**3 does, give its flow and use scheme='splitting'. If neither "
            "helps, the equation itself may have no solution for so long"
        )
