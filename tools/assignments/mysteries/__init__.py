"""A file for each mystery. Its text is in book/assignments/."""

from tools.assignments.mysteries.age import Age
from tools.assignments.mysteries.impacts import Impacts
from tools.assignments.mysteries.noise import Noise
from tools.assignments.mysteries.path import OnePath
from tools.assignments.mysteries.scheme import UnknownScheme
from tools.assignments.mysteries.tail import Tail
from tools.assignments.mystery import Mystery

MYSTERIES: dict[int, type[Mystery]] = {
    kind.number: kind for kind in (Noise, Age, Tail, UnknownScheme, OnePath, Impacts)
}
