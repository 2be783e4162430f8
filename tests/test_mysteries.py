"""The mysteries can be solved, but only by doing the work. `pytest -s` prints the margins."""

import itertools

import numpy as np
import pytest
from assignment_methods import SOUND, WRONG
from scipy import stats

import levysphere as ls
from tools.assignments.mysteries import MYSTERIES
from tools.assignments.mysteries.impacts import harmonics
from tools.assignments.secret import Case, practice

pytestmark = pytest.mark.book
each_mystery = pytest.mark.parametrize("number", MYSTERIES)


def cases(number, count):
    return [Case(f"secret {index}".encode(), "s1", number) for index in range(count)]


def miss(mystery, answers):
    """The largest error, in tolerances. A whole number that must be exact has half a unit."""
    truth = mystery.truth()
    return max(
        abs(answers[q.name] - truth[q.name]) / (q.allowance(truth[q.name]) or 0.5)
        for q in mystery.quantities
    )


def calibrate(number, chosen):
    """For each method its misses, and how often the feedback gives it its own name."""
    methods = {("sound", name): f for name, f in SOUND[number].items()}
    methods |= {("wrong", name): f for name, f in WRONG[number].items()}
    misses, named = {key: [] for key in methods}, dict.fromkeys(WRONG[number], 0)
    for case in chosen:
        data, mystery = case.data(), case.mystery
        for (kind, name), method in methods.items():
            answers = method(data)
            misses[kind, name].append(miss(mystery, answers))
            is_right = not mystery.misses(answers, mystery.truth())
            assert is_right == (kind == "sound"), (name, answers, mystery.truth())
            if kind == "wrong":
                named[name] += name in [mistake.name for mistake in mystery.recognise(answers)]
    return misses, named


@each_mystery
def test_the_practice_file_tells_sound_methods_from_wrong_ones(number):
    calibrate(number, [practice(number)])


@pytest.mark.slow
@each_mystery
def test_over_a_hundred_secrets_sound_methods_pass_and_wrong_ones_fail(number):
    misses, named = calibrate(number, cases(number, 100))
    for (kind, name), values in misses.items():
        print(number, kind, name, f"{min(values):.2g} to {max(values):.2g}", named.get(name, ""))
    known = {mistake.name for mistake in practice(number).mystery.mistakes()}
    assert all(named[name] >= 75 for name in known & set(named)), named


@pytest.mark.slow
@each_mystery
def test_the_best_constant_guess_fails(number):
    """Even one that is chosen with hindsight, for these very secrets."""
    mysteries = [case.mystery for case in cases(number, 100)]
    passes = []  # for each quantity: which secrets each candidate would pass
    for quantity in mysteries[0].quantities:
        truths = np.array([mystery.truth()[quantity.name] for mystery in mysteries])
        allowances = np.array([quantity.allowance(truth) for truth in truths])
        lowest, highest = truths - allowances, truths + allowances
        # Intervals that have a common point have one of their lower ends in common.
        passes.append((lowest <= lowest[:, None]) & (lowest[:, None] <= highest))
    best = max(
        (np.all(rows, axis=0) & passes[-1]).sum(axis=1).max()
        for rows in itertools.product(*passes[:-1])
    )
    print(number, "best constant guess", best)
    assert 1 <= best <= 10


def equation(process, alpha, noise=ls.SeriesNoise):
    return ls.HeatEquation(noise(process, ls.PowerLaw(alpha)))


def jumps(mystery):
    return ls.CompoundPoisson(mystery.r, stats.uniform(mystery.J, 1e-9))


def library_data(m):
    """What the text of the assignment describes, drawn by the library."""
    if m.number == 1:
        process = ls.Drift(m.drift) + ls.Wiener(m.sigma) + jumps(m)
        degree_three = ls.HeatEquation(ls.SeriesNoise(process, [0, 0, 0, 1]))
        return {"values": ls.sample(degree_three, 2, 3, samples=71_440, seed=1)[:, 9:].ravel()}
    if m.number == 2:
        heat = equation(ls.Wiener(m.v**0.5), m.alpha)
        return {"snapshots": ls.sample(heat, m.t, 255, samples=8, seed=1)}
    if m.number == 3:
        heat = equation(ls.Wiener(m.v**0.5), m.alpha)
        return {"samples": ls.sample(heat, 1, 64, samples=100, seed=1)}
    if m.number == 4:
        scheme = ls.Scheme(lambda z: 1 - z / (1 + m.theta * z), lambda z: 1 / (1 + m.b * z))
        heat, times = equation(ls.Wiener(), m.alpha), [0.998, 1]
        runs = [ls.simulate(heat, 1, 32, scheme, 500, save_at=times, seed=i) for i in range(200)]
        before, after = np.stack([run.coefficients for run in runs], axis=1)
        return {"alpha": m.alpha, "before": before, "after": after}
    heat = equation(jumps(m), 1.5, ls.ShotNoise)
    return {"samples": ls.sample(heat, 1, 3, samples=50_000, seed=1)}


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2, 3, 4, 6])
def test_samples_of_the_library_have_the_same_answers(number):
    mystery = practice(number).mystery
    data = library_data(mystery)
    for name, method in SOUND[number].items():
        assert miss(mystery, method(data)) <= 1, name


def test_the_impacts_use_the_harmonics_of_the_book():
    lat, lon = np.array([-40.0, 10, 75]), np.array([20.0, 130, 250])
    for (ell, m), values in harmonics(np.radians(90 - lat), np.radians(lon)).items():
        assert values == pytest.approx(ls.Field.harmonic(ell, m).at(lat=lat, lon=lon), rel=1e-9)


@each_mystery
def test_secret_and_student_both_change_the_answers(number):
    chosen = [Case(secret, id_, number) for secret in (b"a", b"b") for id_ in ("7", "07")]
    assert len({str(case.mystery.truth()) for case in chosen}) == 4
    assert len({case.ticket for case in chosen}) == 4


def test_every_version_of_numpy_draws_the_same_cases():
    """If a mystery is changed on purpose, a class that has it already can no longer be marked."""
    assert [practice(number).ticket for number in MYSTERIES] == [
        "ticket-1-b4482a7eb31c6532",
        "ticket-2-081b43cc63ce9ad8",
        "ticket-3-80e09d2f1f6a38c3",
        "ticket-4-446af64e3a74fb8f",
        "ticket-5-cf03d5e181397d8e",
        "ticket-6-cf2b9ba68d8710ff",
    ]
