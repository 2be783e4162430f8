"""Each check accepts the book's solution, and neither the stub nor a planted mistake."""

import ast
import re
import sys
from fractions import Fraction
from functools import cache
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from sample_book import strings
from self_check_cases import DISCUSSIONS, MISTAKES, PRINTED

from book.checks import CHECKS, check_exercise, verdict
from tools.course.self_checks import model_answers, stub
from tools.plain.solutions import in_solution
from tools.project import book_notebooks

ANSWERS = model_answers()
# These draw many samples, or read the data of Chapter 14.
SLOW = {
    "ex-coverage", "ex-dependence", "ex-shot-by-hand", "ex-mlmc-by-hand", "ex-mlmc-gamma",
    "ex-global-mean", "ex-early-output", "ex-ramp",
}  # fmt: skip


def case(label, *more):
    return pytest.param(label, *more, marks=[pytest.mark.slow] if label in SLOW else [])


EXERCISES = [case(label) for label in ANSWERS]
PARTS = [case(label, check) for label in CHECKS for check in CHECKS[label]]


@cache
def run(source):
    names = {}
    exec(source, names)
    return names


@pytest.fixture(scope="module")
def solutions():
    """What the solution of each computer exercise prints, by its label."""
    printed, computer = {}, set()
    for path in book_notebooks():
        cells = nbformat.reader.reads(path.read_text(encoding="utf-8")).cells
        for cell in cells:
            cell.source = "".join(cell.source)
            computer.update(re.findall(r":label: (\S+)\s+\*[^*]*[Cc]omputer", cell.source))
        for cell, hidden in zip(cells, in_solution(cells)):
            if gate := re.search(r"\{solution-start\} (\S+)", cell.source):
                outputs = printed[gate[1]] = []
            elif hidden:
                for output in cell.get("outputs", []):
                    outputs.append(output.get("text") or output.data.get("text/plain", ""))
    return {label: " ".join(strings(printed[label]).split()) for label in computer}


def test_every_computer_exercise_has_a_check_or_is_a_discussion(solutions):
    assert set(CHECKS) == set(ANSWERS) == set(solutions) - DISCUSSIONS
    assert set(solutions) > DISCUSSIONS


@pytest.mark.parametrize("label", EXERCISES)
def test_the_model_answer_is_right(label, capsys):
    check_exercise(label, run(ANSWERS[label]))
    assert capsys.readouterr().out == "Right.\n"


@pytest.mark.parametrize("label", EXERCISES)
def test_the_model_answer_gives_what_the_book_prints(label, solutions):
    pieces = PRINTED[label](SimpleNamespace(**run(ANSWERS[label])))
    assert pieces
    for piece in pieces:
        assert re.search(rf"(?<![\d.-]){re.escape(piece)}(?![\de])", solutions[label]), piece


@pytest.mark.parametrize("label", ANSWERS)
def test_the_stub_is_not_attempted_and_each_of_its_names_is_checked(label, capsys):
    names = run(stub(ANSWERS[label]))
    assert list(names)[1:] == [check.__name__ for check in CHECKS[label]]
    check_exercise(label, names)
    assert capsys.readouterr().out == "Not attempted yet.\n"


@pytest.mark.parametrize("label, check", PARTS)
def test_a_planted_mistake_is_named(label, check):
    right, wrong, words = MISTAKES[check.__name__]
    assert ANSWERS[label].count(right) == 1
    said = verdict(check, run(ANSWERS[label].replace(right, wrong)))
    assert said.startswith("Wrong.") and words in said


def test_a_stub_keeps_the_task_and_nothing_else():
    answer = (
        'import os\ndef helper():\n    return 1\ndef f(x):\n    """Twice x."""\n    # So:\n'
        "    return 2 * x\n\n# The rate\n# in h.\nrate = [\n    helper(),\n]  # one\n"
    )
    kept = 'def f(x):\n    """Twice x."""\n    return ...\n\n\n# The rate\n# in h.\nrate = ...'
    assert stub(answer) == kept


@pytest.mark.parametrize(
    "value, words",
    [
        (None, "return missing"),
        ("1.5", "not made of real numbers"),
        (1j, "not made of real numbers"),
        ({"rate": 1}, "not made of real numbers"),
        ([[1], [2, 3]], "not made of real numbers"),
        (np.ones((3, 5)), "shape (3, 5)"),
        ([], "0 numbers"),
        (np.nan, "should be|not finite"),
    ],
)
def test_every_check_says_what_is_wrong_with_a_malformed_answer(value, words):
    pattern = "|".join(map(re.escape, words.split("|")))
    for label, checks in CHECKS.items():
        for check in checks:
            is_function = callable(run(stub(ANSWERS[label]))[check.__name__])
            said = verdict(check, {check.__name__: (lambda *_: value) if is_function else value})
            assert said.startswith("Wrong.") and re.search(pattern, said), said


@pytest.mark.parametrize(
    "function, words",
    [
        (lambda t: 1 / 0, "pole_ratio(t=0.05) raised ZeroDivisionError"),
        (lambda t: sys.exit(), "raised SystemExit"),
        (lambda: 1, "raised TypeError"),
        (1.0, "should be a function"),
    ],
)
def test_each_part_gets_its_verdict_whatever_another_raises(function, words, capsys):
    check_exercise("ex-heat-kernel", {"pole_ratio": function, "pole_correction": Fraction(1, 3)})
    first, second = capsys.readouterr().out.splitlines()
    assert first.startswith("pole_ratio: Wrong.") and words in first
    assert second == "pole_correction: Right."


def test_a_stub_that_has_not_been_run_is_not_attempted(capsys):
    check_exercise("ex-vg", {})
    assert capsys.readouterr().out.startswith("Not attempted yet. Run the cell above")


def test_wild_samples_do_not_pass_on_their_standard_error():
    def wild(samples, rng):
        return rng.standard_cauchy((samples, 2))

    assert verdict(CHECKS["ex-dependence"][1], {"sample_pair": wild}).startswith("Wrong.")


SAMPLERS = [
    (label, check)
    for label in CHECKS
    for check in CHECKS[label]
    for node in ast.parse(ANSWERS[label]).body
    if getattr(node, "name", "") == check.__name__ and node.args.args[-1].arg == "rng"
]


@pytest.mark.slow
@pytest.mark.parametrize("label, check", SAMPLERS)
def test_a_sampler_passes_with_other_seeds(label, check):
    sampler = run(ANSWERS[label])[check.__name__]
    for rng in np.random.default_rng(10).spawn(3):

        def reseeded(*arguments, rng=rng):
            return sampler(*arguments[:-1], rng)

        assert verdict(check, {check.__name__: reseeded}) == "Right."
