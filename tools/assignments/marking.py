"""Judge the numbers of one student."""

from dataclasses import dataclass, field

from tools.assignments.answers import from_output, is_untouched, read_answers
from tools.assignments.mystery import Answers, Mystery
from tools.assignments.secret import Case, practice
from tools.assignments.sorting import Piles
from tools.assignments.submissions import Submission


@dataclass
class Result:
    status: str  # right, wrong, unreadable, doubled or missing
    reason: str  # for the student
    files: list[Submission] = field(default_factory=list)
    answers: Answers = field(default_factory=dict)
    check: str = ""  # for the lecturer


def diagnosis(mystery: Mystery, answers: Answers) -> str:
    """It does not give the true values, so that the student can try again."""
    missed = mystery.misses(answers, mystery.truth())
    verdict = f"Outside the tolerance: {', '.join(quantity.name for quantity in missed)}."
    if not mystery.misses(answers, practice(mystery.number).mystery.truth()):
        return f"{verdict} These are the answers for the practice file, not for your own data."
    if mistakes := mystery.recognise(answers):
        feedback = " Or: ".join(mistake.feedback for mistake in mistakes)
        return f"{verdict} Your numbers fit a known mistake. {feedback}"
    return f"{verdict} Your numbers fit no known mistake. {mystery.advice}"


def judge(mystery: Mystery, file: Submission) -> Result:
    assert file.notebook is not None
    try:
        answers = read_answers(file.notebook, mystery.quantities)
    except ValueError as error:
        return Result("unreadable", str(error), [file])
    check = ""
    if names := from_output(file.notebook, mystery.quantities):
        check = f"Read from a saved output, which may be older than its code: {', '.join(names)}."
    if mystery.misses(answers, mystery.truth()):
        return Result("wrong", diagnosis(mystery, answers), [file], answers, check)
    return Result("right", "All your numbers are within their tolerances.", [file], answers, check)


def judge_copies(mystery: Mystery, files: list[Submission]) -> Result:
    """Copies must agree: to take the best would reward guessing, and dates get lost."""
    worked = [f for f in files if f.notebook and not is_untouched(f.notebook, mystery.quantities)]
    first, *others = (judge(mystery, file) for file in worked or files[:1])
    if any(other.answers != first.answers for other in others):
        reason = "Several notebooks were handed in, with different answers. Say which one counts."
        return Result("doubled", reason, worked, check="Remove all but one, and mark again.")
    if others:
        first.files = worked
        first.check = f"Several copies with the same numbers. {first.check}".strip()
    return first


def result_of(case: Case, piles: Piles) -> Result:
    place = case.number, case.student
    own, misfiled, faulty = piles.own[place], piles.misfiled[place], piles.faulty[place]
    if own or misfiled:
        result = judge_copies(case.mystery, own or misfiled)
        notes = [f"Also found under another student's id: {file.path}." for file in misfiled]
        if not own:
            notes = ["Found only under another student's id. Who handed it in?"]
        notes += [f"Not marked: {file.path}. {file.fault}" for file in faulty]
        result.check = " ".join([result.check, *notes]).strip()
        return result
    if faulty:
        return Result("unreadable", " ".join(dict.fromkeys(f.fault for f in faulty)), faulty)
    return Result("missing", "No notebook was found.")
