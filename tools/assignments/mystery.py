"""What every mystery has: hidden values, the data that they make, and the right answers."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.random import RandomState
from numpy.typing import NDArray

Array = NDArray[np.float64]
Data = dict[str, np.ndarray]
Answers = dict[str, float]
HALF = 10  # the marks for the numbers, and as many again for the argument


@dataclass(frozen=True)
class Quantity:
    """A number that the student hands in."""

    name: str
    meaning: str  # in Markdown
    tolerance: float
    relative: bool = True
    whole: bool = False

    @property
    def variable(self) -> str:
        return f"answer_{self.name}"

    @property
    def margin(self) -> str:
        if not self.tolerance:
            return "none"
        return f"{100 * self.tolerance:g}%" if self.relative else f"{self.tolerance:g}"

    def allowance(self, target: float) -> float:
        return self.tolerance * abs(target) if self.relative else self.tolerance

    def accepts(self, answer: float, target: float) -> bool:
        return abs(answer - target) <= self.allowance(target)


@dataclass(frozen=True)
class Mistake:
    """A wrong method, and the values that it gives to some of the quantities."""

    name: str
    feedback: str
    values: Answers


class Mystery(ABC):
    """One student's case of an assignment."""

    number: ClassVar[int]
    name: ClassVar[str]
    quantities: ClassVar[tuple[Quantity, ...]]
    advice: ClassVar[str]  # for a wrong answer that fits no known mistake

    @abstractmethod
    def __init__(self, rng: RandomState) -> None:
        """Draw the hidden values."""

    @abstractmethod
    def draw(self, rng: RandomState) -> Data:
        """All that the student gets."""

    @abstractmethod
    def truth(self) -> Answers: ...

    @abstractmethod
    def mistakes(self) -> list[Mistake]: ...

    def misses(self, answers: Answers, targets: Answers) -> list[Quantity]:
        """Those of the targets that the answers do not meet."""
        aimed_at = [quantity for quantity in self.quantities if quantity.name in targets]
        return [q for q in aimed_at if not q.accepts(answers[q.name], targets[q.name])]

    def recognise(self, answers: Answers) -> list[Mistake]:
        """The mistakes that fit the answers, and account for one that is wrong."""
        wrong = {quantity.name for quantity in self.misses(answers, self.truth())}
        fitting = [m for m in self.mistakes() if not self.misses(answers, m.values)]
        return [mistake for mistake in fitting if wrong & set(mistake.values)]


def log_uniform(rng: RandomState, low: float, high: float) -> float:
    """Under a relative tolerance, no guess at such a value is better than another."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))
