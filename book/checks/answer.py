"""Call a student's function, make sure that it gives numbers, and compare them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import levysphere as ls

# What to tell the student, and the value to which that mistake leads.
Mistakes = Mapping[str, ArrayLike]
# A sampled result may miss by this many standard errors.
MARGIN = 5


class NotAttempted(Exception):
    """The stub still has its dots."""


class Wrong(Exception):
    """Its message says what is wrong."""


def shown(numbers: np.ndarray) -> str:
    return ", ".join(f"{number:.6g}" for number in numbers.ravel())


@dataclass
class Result:
    """Finite numbers, and the words for where they come from."""

    source: str
    numbers: np.ndarray

    def compare(
        self,
        target: ArrayLike,
        mistakes: Mistakes | None = None,
        *,
        rtol: float = 1e-5,
        atol: ArrayLike = 0,
        hint: str = "",
    ) -> None:
        """Accept the target. Otherwise name the mistake, or else give the hint."""
        if np.allclose(self.numbers, target, rtol=rtol, atol=atol):
            return
        distances = {
            advice: np.max(abs(self.numbers - value))
            for advice, value in (mistakes or {}).items()
            if np.allclose(self.numbers, value, rtol=rtol, atol=atol)
        }
        if distances:
            hint = min(distances, key=distances.__getitem__)
        raise Wrong(f"{self.source} is {shown(self.numbers)}. {hint}".strip())

    def compare_mean(
        self,
        what: str,
        values: np.ndarray,
        target: float,
        mistakes: Mistakes | None = None,
        hint: str = "",
    ) -> None:
        """The same for the mean of `values`, which are made from these samples."""
        bound = MARGIN * np.std(values, ddof=1) / np.sqrt(len(values))
        if target:  # wild samples must not pass on their large standard error
            bound = np.fmin(bound, abs(target) / 2)
        mean = Result(f"For {self.source}, {what}", np.mean(values))
        mean.compare(target, mistakes, rtol=0, atol=bound, hint=hint)


def describe(shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return f"an array of shape {shape}"
    return f"{shape[0]} numbers" if shape and shape != (1,) else "one number"


def as_result(source: str, value: Any, shape: tuple[int, ...]) -> Result:
    entries = value if isinstance(value, tuple | list) else [value]
    if any(entry is ... for entry in entries):
        raise NotAttempted
    wanted = f"{source} should be {describe(shape)}"
    if value is None:
        raise Wrong(f"{wanted}, but is None. Is a return missing?")
    try:
        numbers = np.asarray(value)
        if numbers.dtype.kind not in "iufO":  # a Fraction has the kind O
            raise TypeError
        numbers = numbers.astype(float)
    except (TypeError, ValueError, OverflowError):
        kind = type(value).__name__
        raise Wrong(
            f"{wanted}, but this {kind} is not made of real numbers."
        ) from None
    if numbers.squeeze().shape != shape:
        raise Wrong(f"{wanted}, but is {describe(numbers.shape)}.")
    if not np.isfinite(numbers).all():
        raise Wrong(
            f"{source} is not finite. Do you divide by zero, at degree 0 say?"
        )
    return Result(source, numbers.squeeze())


@dataclass
class Answer:
    """What the student has bound to one name of a stub."""

    name: str
    given: Any

    def value(self, shape: tuple[int, ...] = ()) -> Result:
        return as_result(self.name, self.given, shape)

    def call(self, shape: tuple[int, ...] = (), /, **arguments: Any) -> Result:
        """The arguments go by position, so the student may rename them."""
        listed = (
            f"{name}={value!r}"
            if isinstance(value, Real | str | ls.Process)
            else name
            for name, value in arguments.items()
        )
        source = f"{self.name}({', '.join(listed)})"
        if not callable(self.given):
            raise Wrong(f"{self.name} should be a function, as in the stub.")
        try:
            value = self.given(*arguments.values())
        except NotImplementedError:
            raise NotAttempted from None
        except (Exception, SystemExit) as error:
            raise Wrong(
                f"{source} raised {type(error).__name__}: {error}"
            ) from None
        return as_result(source, value, shape)


Check = Callable[[Answer], None]
CHECKS: dict[str, list[Check]] = {}


def part_of(label: str) -> Callable[[Check], Check]:
    """Add a check to an exercise. It has the name of the answer that it checks."""

    def add(check: Check) -> Check:
        CHECKS.setdefault(label, []).append(check)
        return check

    return add
