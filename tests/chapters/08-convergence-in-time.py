from cells import Change, Plant

NORMS = ["def fit", "by_norm.append"]
INITIAL = ["def fit", "by_gamma.append"]
MOMENTS = ["def fit", "equatorial = ", "rates.second_moment"]
WEAK = ["def fit", "def fourth_moment", "process.compensated()"]
SAMPLED = ["def fourth_moment", "ls.temporal_weak_error"]
RATES = "experiments/rates.py"

PLANTS = [
    # No cap; and a weaker norm that adds its whole index, as it does in space.
    Plant("check-time-strong", NORMS, "Rate(min(rate, 1),", "Rate(rate,", RATES),
    Plant("check-time-strong", NORMS, "return beta - order", "return beta - 2 * order", RATES),
    Plant("check-time-initial", INITIAL, "1 - gamma / 2", "(1 - gamma) / 2"),
    # The rate in time is that in space.
    Plant("check-time-moments", MOMENTS, "beta / (2 * power)", "beta / power", RATES),
    # The rate doubles beyond the cap; or it does not double at all.
    Plant(
        "check-time-weak",
        WEAK,
        "ls.temporal_rates(power_law(alpha, centred)).second_moment",
        "alpha / 2",
    ),
    Plant("check-time-weak", WEAK, "centred)).second_moment", "centred)).strong"),
    Plant("check-time-weak", SAMPLED, "c4 + 2 * c2**2", "2 * c2**2"),
    Plant("check-time-cubes", ["def fit", "def cubes_error"], "(1 + epsilon) / 2", "1"),
]

CHANGES = [
    Change("ls.Poisson(rate=1)\nalphas, t = (1, 3, 6), 1", "ls.Wiener()\nalphas, t = 3.01, 0.01"),
    Change("rate=1)\nalphas, t = (1, 3, 6), 1", "rate=0.1)\nalphas, t = (0.5, 1.5, 2), 0.01"),
    Change("rate=1)\nalphas, t = (1, 3, 6), 1", "rate=24)\nalphas, t = (3.5, 4, 20), 2"),
    Change("ls.Poisson(rate=1)", "ls.Gamma()"),
    Change("(1, 3, 6), 1", "(1, 3, 6), 0.001", "take t from"),
    Change("(1, 3, 6)", "[0.1]", "from 0.5 to 20"),
    Change("(1, 3, 6)", "[3.9]", "like a logarithm"),
    Change("rate=1", "rate=100", "a larger mean"),
    Change("rate=1", "rate=0.01", "rarer jumps"),
]
