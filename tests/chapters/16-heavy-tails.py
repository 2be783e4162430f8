from cells import Change, Plant

PROCESS = ["class Stable"]
MODES = [*PROCESS, "def mode_scale"]
OCTAVES = [*MODES, "def octave_scale"]
ERRORS = ["repaired = ls.Scheme", "def error_scale"]
SPACE = [*OCTAVES, "for rho in (0, alpha / 2)"]
TIME = [*ERRORS, "for a in (2, 4, 8)"]
DIVERGENCE = [*ERRORS, "for a in (2, 4, 6)"]
COVERAGE = [*PROCESS, "def octave_scale", "def median_interval", "honest = "]

PLANTS = [
    # Increments that scale like a Wiener process's.
    Plant("check-stable-sampler", [*PROCESS, "waves = "], "h ** (1 / theta) * Q", "h**0.5 * Q"),
    # The memory of a mode taken from its variance.
    Plant(
        "check-stable-integral",
        [*MODES, "stepped = "],
        "-np.expm1(-theta * lam * t) / (theta * lam)",
        "-np.expm1(-2 * lam * t) / (2 * lam)",
        row="stable integral",
    ),
    # Scales that add like standard deviations.
    Plant(
        "check-stable-norm",
        [*OCTAVES, "inside = "],
        "sigma**theta) ** (1 / theta)",
        "sigma**2) ** (1 / 2)",
    ),
    # The threshold of the noise plus the one derivative of the mean-square theory.
    Plant(
        "check-stable-space",
        SPACE,
        "alpha / 2 - rho,",
        "(alpha / 2 - 2 / theta + 1 - rho if rho else alpha / 2),",
        row="smoothness",
    ),
    # The rate of the scale's power, with the root forgotten.
    Plant(
        "check-stable-space",
        SPACE,
        "alpha / 2 - rho,",
        "theta * (alpha / 2 - rho),",
        row="truncation",
    ),
    # The logarithm of the mean-square theory, and a rate that depends on the index.
    Plant("check-stable-time", TIME, "log_power=1 / theta", "log_power=1 / 2", row="time steps"),
    Plant("check-stable-time", TIME, "min(a / 4, 1)", "min(a / (2 * theta), 1)", row="time steps"),
    # The backward scheme trusted at any degree, whatever the index.
    Plant("check-stable-time", TIME, "if theta >= 1 else", "if theta > 0 else", row="time steps"),
    # A repair of the factor alone, and a backward step that gains only one derivative.
    Plant(
        "check-stable-divergence",
        DIVERGENCE,
        "weight=lambda z: np.exp(-z)",
        "weight=lambda z: 1 / (1 + z)",
    ),
    Plant("check-stable-divergence", DIVERGENCE, "a / 2 + 2 - 2 / index", "a / 2 + 1 - 2 / index"),
    # A one-sided level for a two-sided interval, and error bars trusted whenever there is a mean.
    Plant("check-stable-coverage", COVERAGE, "ppf((1 - confidence) / 2,", "ppf(1 - confidence,"),
    Plant("check-stable-coverage", COVERAGE, "(0.3, 1, 1.4)", "(0.9, 1, 1.4)"),
]

BOOK = "(0.5, 1, 1.5)\nalpha, t = 2, 1"

CHANGES = [
    Change(BOOK, "(0.25, 0.8, 1.9)\nalpha, t = 3, 0.1"),
    # The ends of the ranges, and a number in place of the list.
    Change(BOOK, "(0.2, 1, 1.99)\nalpha, t = 20, 0.001"),
    Change(BOOK, "(0.2, 1, 1.99)\nalpha, t = 0.01, 0.001"),
    Change(BOOK, "0.2\nalpha, t = 20, 100"),
    Change("(0.5, 1, 1.5)", "(1, 2)", "strictly between 0 and 2"),
    Change("(0.5, 1, 1.5)", "(0.1, 1)", "θ ≥ 0.2"),
    Change("(0.5, 1, 1.5)", "np.linspace(0.5, 1.5, 11)", "one to seven"),
    Change("alpha, t = 2, 1", "alpha, t = 0, 1", "0 < α ≤ 20"),
    Change("alpha, t = 2, 1", "alpha, t = 2, 1000", "t ≤ 100"),
]
