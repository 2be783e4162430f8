"""From the lecturer's secret and a student's id to that student's case."""

import hmac
import json
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import RandomState

from tools.assignments.mysteries import MYSTERIES
from tools.assignments.mystery import Data, Mystery

SECRET_BYTES = 32
TICKET = re.compile(r"ticket-([1-6])-[0-9a-f]{16}")


def derive(secret: bytes, *purpose: str | int) -> bytes:
    """Bytes that say nothing of the secret, nor of those for another purpose."""
    return hmac.digest(secret, json.dumps(purpose).encode(), "sha256")


def fingerprint(secret: bytes) -> str:
    return derive(secret, "fingerprint").hex()[:16]


@dataclass(frozen=True)
class Case:
    """One assignment of one student."""

    secret: bytes
    student: str
    number: int

    def stream(self, purpose: str) -> RandomState:
        """No Generator: only the draws of a RandomState stay the same in every NumPy."""
        seed = derive(self.secret, purpose, self.student, self.number)
        return RandomState(np.frombuffer(seed, dtype="<u4"))

    @cached_property
    def mystery(self) -> Mystery:
        return MYSTERIES[self.number](self.stream("hidden values"))

    def data(self) -> Data:
        return self.mystery.draw(self.stream("data"))

    @cached_property
    def ticket(self) -> str:
        """Says whose notebook this is. Without the secret, it cannot be used to test a guess.

        It depends on the answers. So if the secret, these tools or NumPy ever give other answers
        than at the release, the ticket is not recognised, and no wrong mark is given.
        """
        answers = [f"{value:.6g}" for value in self.mystery.truth().values()]
        code = derive(self.secret, "ticket", self.student, self.number, *answers)
        return f"ticket-{self.number}-{code.hex()[:16]}"


def practice(number: int) -> Case:
    """The case that is the same for everyone, and whose answers the notebook states."""
    return Case(b"public", "practice", number)
