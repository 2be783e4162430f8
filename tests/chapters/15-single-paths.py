from cells import Change, Plant

NOISES = ["signs = ls.CompoundPoisson"]
FOURTH = [*NOISES, "def fourth_moments", "def in_space"]
RATES = [*FOURTH, "def fit", "beta_4 ="]
SHOT = [*NOISES, "def impacts", "def shot_squares"]
WIENER = [*SHOT, "def largest_with_jumps", "def largest_with_wiener", "def price", "excess ="]
JUMPS = [*WIENER, "prices, more ="]
INCREMENT = [*NOISES, "def increment"]

PLANTS = [
    # Shared copies treated as uncorrelated.
    Plant(
        "check-moment-rates",
        [*FOURTH, "in_space(K=2)"],
        "2 * modes @ covariance**2 @ modes",
        "2 * modes @ c2**2",
        row="$p$-th moment, in space",
    ),
    Plant(
        "check-moment-rates", RATES, "d * (1 / 2 - 1 / 4)", "d / 2", row="$p$-th moment, in space"
    ),
    # The mean-square rate in time, whatever the spread.
    Plant(
        "check-moment-rates",
        RATES,
        "min(beta_4 / 2, 1)",
        "min(alpha / 4, 1)",
        row="$p$-th moment, in time",
    ),
    # No cap at the rate one.
    Plant(
        "check-moment-rates",
        [*FOURTH, "def fit", "extra=6"],
        "smooth, name, 1,",
        "smooth, name, (alpha + 6) / 4 - spread[name] / 8,",
        row="$p$-th moment, in time",
    ),
    Plant("check-almost-sure", [*NOISES, "beyond, rows"], "alpha * kappa**alpha", "kappa**alpha"),
    # The oldest impact, in place of the youngest.
    Plant("check-youngest", [*SHOT, "found / A"], "T - s.max()", "T - s.min()"),
    # The logarithm that the supremum of a single mode would cost.
    Plant(
        "check-uniform",
        WIENER,
        "wiener - 1",
        "wiener - np.sqrt(np.log(low))",
        row="uniform in time, Wiener noise",
    ),
    # The loss of the fourth moment, in place of that of the supremum.
    Plant(
        "check-uniform",
        JUMPS,
        "-spread[name] / 2",
        "-spread[name] / 4",
        row="uniform in time, jump noise",
    ),
    # The growth of the mean square.
    Plant("check-unbounded", [*SHOT, "gains = np.diff"], "rough - 2,", "rough,"),
    Plant("check-increments", [*INCREMENT, "pairs ="], "(old + new)", "new"),
    Plant(
        "check-increments",
        [*INCREMENT, "for exponent in"],
        "min(exponent / 2, 1)",
        "exponent / 2",
    ),
]

BOOK = "= 2.5, 1, 1"

CHANGES = [
    # No fourth moment, and the cap of the rate in time.
    Change(BOOK, "= 1, 2, 0.5"),
    Change(BOOK, "= 4.5, 3, 2"),
    # The ends of the ranges. T = 5 is left out for its cost.
    Change(BOOK, "= 10, 4, 0.1"),
    Change(BOOK, "= 0.1, 0.1, 0.1"),
    Change(BOOK, "= 25, 1, 1", "0 < α ≤ 10"),
    Change(BOOK, "= 2.5, 10, 1", "0 < rough ≤ 4"),
    Change(BOOK, "= 2.5, 1, 0.01", "T ≥ 0.1"),
    Change(BOOK, "= 2.5, 1, 10", "T ≤ 5"),
]
