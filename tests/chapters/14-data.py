from cells import Change, Plant

DATA = ["sst = xr", "sea_mean = float", "def at_sea"]
CHOICE = [*DATA[:2], "peak =", "def space", "promised = np", "def squared_error"]

PLANTS = [
    # The total power of a degree, taken for its mean.
    Plant(
        "check-spectrum",
        [*DATA, "def exponent", "trial = ls"],
        "field.spectrum()[ell]",
        "(2 * ell + 1) * field.spectrum()[ell]",
    ),
    # Each of the two errors gets the whole tolerance.
    Plant("check-choice", CHOICE, "tolerance / np.sqrt(2)", "tolerance"),
    # The two errors are added, not their squares.
    Plant(
        "check-choice",
        CHOICE,
        "np.hypot(space(kappa), time(kappa, steps))",
        "space(kappa) + time(kappa, steps)",
    ),
    # Too few samples to confirm the tolerance.
    Plant("check-choice", CHOICE, "samples=300", "samples=2"),
    # The same filling twice.
    Plant(
        "prop-guarantee",
        [*DATA, "peak =", "effect ="],
        'initial=fields["mean"]',
        'initial=fields["nearest"]',
    ),
    # Later times in place of earlier ones.
    Plant("ex-early-output", [*CHOICE[:4], "needed = 1"], "T / 10, T / 100", "10 * T, 100 * T"),
]

BOOK = """= 0.004, 5
expected_impacts, height = 40, 5  # the height in kelvin
tolerance = 0.02"""


def everything(T, alpha, impacts, height, tolerance):
    new = f"= {T}, {alpha}\nexpected_impacts, height = {impacts}, {height}\ntolerance = {tolerance}"
    return Change(BOOK, new)


CHANGES = [
    Change("= 0.004, 5", "= 0.002, 6"),
    # The least tolerance, also with impacts so rare that the samples miss the late ones.
    everything(0.004, 4.7, 40, 5, 0.001),
    everything(0.4, 5, 4, 50, 0.001),
    # The ends of alpha, with fewer steps than saved times, and with hardly an impact.
    everything(0.00004, 4.01, 4, 50, 0.04),
    everything(4, 100, 0.01, 0.01, 10),
    Change("= 0.004, 5", "= 0.004, 3", "no finite height"),
    Change("= 40, 5", "= 40, 0", "must be above zero"),
    Change("= 40, 5", "= 4000, 5", "impacts ≤ 1000"),
    Change("tolerance = 0.02", "tolerance = 0.0001", "tolerance ≥ 0.001"),
]
