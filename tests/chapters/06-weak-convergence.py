from cells import Change, Plant

FOURTH = ["def weak_error", "def fourth_power_error", "jumpy = "]
CUBES = ["def weak_error", "def fit", "cubes[rho] = "]
DEVIATION = [*CUBES, "of_deviation = "]

PLANTS = [
    Plant("check-weak-fourth", FOURTH, "2 * EA * EB + EB2", "2 * EA * EB"),
    Plant("check-weak-fourth", FOURTH, "(c4 + 2 * c2**2)", "(2 * c2**2)"),
    # A third moment that scales like the variance to the power 3/2, as if there were no jumps.
    Plant("check-weak-cubes", CUBES, "/ (3 * lam)", "/ (3 * lam) ** 1.5"),
    # The square of the kernel for its cube: the rate is the same, and only the samples can tell.
    Plant("check-weak-cubes", [*CUBES, "owner = "], "/ (3 * lam)", "/ (2 * lam)"),
    Plant("check-weak-deviation", DEVIATION, "(c4 + 2 * c2**2)", "(2 * c2**2)"),
]

CHANGES = [
    Change(
        "3, 1\nprocess = ls.Poisson(rate=1)\nepsilon = 0.2",
        "0.5, 0.01\nprocess = ls.Poisson(rate=0.1)\nepsilon = 0.01",
    ),
    Change(
        "3, 1\nprocess = ls.Poisson(rate=1)\nepsilon = 0.2",
        "10, 10\nprocess = ls.Gamma()\nepsilon = 0.99",
    ),
    Change("ls.Poisson(rate=1)", "ls.Wiener()"),
    Change("ls.Poisson(rate=1)", "ls.Poisson(rate=2).compensated()"),
    Change("3, 1", "0.3, 1", "take alpha from"),
    Change("3, 1", "3, 0.001", "take t from"),
    Change("epsilon = 0.2", "epsilon = 2", "the rate doubles"),
    Change("rate=1", "rate=0.01", "finer levels"),
    Change("ls.Poisson(rate=1)", "ls.Drift()", "positive variance"),
]
