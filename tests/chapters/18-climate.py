from cells import Change, Plant

RATES = ["def six_errors", "six_errors(b, alpha, level) for"]
MODEL = ["def heating", "dissipation = {"]
SERIES = ["def profile", "def excess", "def planet", "def settle"]

PLANTS = [
    Plant(
        "check-dissipation",
        [*MODEL, *RATES],
        "eigenvalue(ell) ** self.power",
        "eigenvalue(ell) ** (self.power / 2 + 0.5)",
        "equation.py",
        row="in space",
    ),
    Plant("check-dissipation", [*MODEL, *RATES], "beta / (2 * b)", "beta / 2", row="in time"),
    # The rate of the second moment without its cap.
    Plant("check-dissipation", [*MODEL, *RATES], "min(beta / b, 1)", "beta / b", row="in time"),
    Plant(
        "check-stationary-covariance",
        [*MODEL, "def matern", "def products"],
        "(2 * (B + D * ell * (ell + 1)) / capacity)",
        "(2 * (B + D * ell**2) / capacity)",
    ),
    Plant(
        "check-equilibria",
        [*MODEL, *SERIES, "states = climates("],
        "self.w * (self.h * self.P.f(X)) + noise",
        "self.h * self.P.f(X) + noise",
        "semilinear.py",
    ),
    # The ramp is off centre: the ice is nearly complete at -10 degrees.
    Plant(
        "check-equilibria",
        [*MODEL, *SERIES, "states = climates("],
        "(X + 10) / ramp",
        "(X + 10) / ramp - 1",
    ),
    # The expected number of tipping eruptions is taken for the chance of at least one.
    Plant(
        "check-tipping",
        [*MODEL, "def planet", "def settle", "def shape", "def frozen", "def threshold", "guess ="],
        "1 - np.exp(-rate * p * T)",
        "rate * p * T",
    ),
]
CHANGES = [
    Change("2, 0.555", "2, 0.9", "three edges"),
    Change("ramp = 0.5", "ramp = 1", "no ice-free climate"),
]
