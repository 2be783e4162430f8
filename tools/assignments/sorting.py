"""Decide whose each file is. Its ticket decides; its name only says where a fault is reported."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from tools.assignments.secret import Case
from tools.assignments.submissions import Submission

Place = tuple[int, str]  # an assignment and a student


@dataclass
class Piles:
    own: dict[Place, list[Submission]] = field(default_factory=lambda: defaultdict(list))
    faulty: dict[Place, list[Submission]] = field(default_factory=lambda: defaultdict(list))
    # A student's own notebook, under the id of another.
    misfiled: dict[Place, list[Submission]] = field(default_factory=lambda: defaultdict(list))
    unplaced: list[Submission] = field(default_factory=list)


def fault_of(submission: Submission, cases: dict[str, Case]) -> str:
    if submission.fault:
        return submission.fault
    if not submission.tickets:
        return "The notebook has no ticket, so it is not one that was released to a student."
    if len(submission.tickets) > 1:
        return "The notebook has several tickets: it holds cells of another notebook."
    if not submission.tickets <= cases.keys():
        return "The notebook's ticket is unknown: it was released with another secret, or edited."
    return ""


def likely_place(submission: Submission, cases: dict[str, Case]) -> Place | None:
    """Of a file that cannot be marked, by the best evidence that singles one out."""
    places = {(case.number, case.student) for case in cases.values()}
    if submission.numbers:
        places = {place for place in places if place[0] in submission.numbers}
    students = {student for _, student in places}
    for named in (
        {submission.student} & students,
        {cases[ticket].student for ticket in submission.tickets & cases.keys()},
        {student for student in students if submission.is_named_for(student)},
        submission.bears(students),
    ):
        fitting = [place for place in places if place[1] in named]
        if len(fitting) == 1:
            return fitting[0]
    return None


def sort(submissions: list[Submission], cases: dict[str, Case]) -> Piles:
    piles = Piles()
    for submission in submissions:
        if fault := fault_of(submission, cases):
            place = likely_place(submission, cases)
            pile = piles.faulty[place] if place else piles.unplaced
            pile.append(replace(submission, fault=fault))
            continue
        (case,) = (cases[ticket] for ticket in submission.tickets)
        students = {other.student for other in cases.values() if other.number == case.number}
        bearers = submission.bears(students, ignoring=case.student)
        if not bearers or case.student in bearers:
            piles.own[case.number, case.student].append(submission)
            continue
        piles.misfiled[case.number, case.student].append(submission)
        borrowed = replace(submission, fault="The notebook was released to another student.")
        for student in bearers:
            piles.faulty[case.number, student].append(borrowed)
    return piles
