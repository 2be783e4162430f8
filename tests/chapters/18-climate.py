from cells import Change, Plant

RATES = ["def six_errors", "six_errors(b, alpha, level) for"]
MODEL = ["def heating", "dissipation = {"]
SERIES = ["def profile", "def excess", "def planet", "def settle", "def nearest_stable"]
STEPS = [*MODEL, "def planet", "def settle"]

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
    # Sunlight that does not favour the equator enough: other edges than the text's.
    Plant("check-equilibria", [*MODEL, *SERIES[:2]], "1 - 0.48 * P2", "1 - 0.45 * P2"),
    # Ice that is half there at -9 degrees leaves no ice-free climate.
    Plant("check-tipping", [*STEPS, "def shape"], "(X + 10) / ramp", "(X + 9) / ramp"),
    # The exercises: a ramp half as wide as it says, and a grid too fine to pin the edge.
    Plant("ex-ramp", [*STEPS, "def shape", "widths ="], "(X + 10) / ramp", "2 * (X + 10) / ramp"),
    Plant(
        "ex-pinning",
        [*MODEL, *SERIES, "def shape", "pinned ="],
        "ramp=1e-9, nlat=48",
        "ramp=0.5, nlat=180",
    ),
    # The expected number of tipping eruptions is taken for the chance of at least one.
    Plant(
        "check-tipping",
        [*STEPS, "def shape", "def frozen", "def threshold", "guess ="],
        "1 - np.exp(-rate * p * T)",
        "rate * p * T",
    ),
]

CONSTANTS = "= 1365.2 / 4, 210, 2, 0.555"
TIMES = """= 4.1813e7 / 3.15569e7  # in watt-years, since our time is in years
ramp = 0.5  # kelvin
rate, cooling, T = 0.075, 0.4, 20"""


def everything(constants, capacity, ramp, eruptions):
    new = f"= {constants}\ncapacity = {capacity}\nramp = {ramp}\nrate, cooling, T = {eruptions}"
    return Change(f"{CONSTANTS}\ncapacity {TIMES}", new)


CHANGES = [
    # A brighter sun leaves no cap, and a dimmer one no ice-free climate.
    Change("= 1365.2 / 4", "= 1.01 * 1365.2 / 4"),
    everything("0.99 * 1365.2 / 4, 211, 2, 0.5", 1.3, 0.5, "0, 4, 0.01"),
    # The ramp decides which climate is reached.
    everything("1361 / 4, 210, 2, 0.555", 1.3, 1, "0.075, 0.4, 2"),
    # The ends of the ranges.
    everything("1365.2 / 4, 208, 2, 10", 0.1, 5, "10, 4, 2.5"),
    everything("0.9 * 1365.2 / 4, 210, 2, 0.02", 30, 0.05, "0.75, 0.04, 2"),
    Change("ramp = 0.5", "ramp = 0", "must be above zero"),
    Change(CONSTANTS, "= 1365.2 / 4, 210, 2, 20", "D / B ≤ 5"),
    Change("= 4.1813e7 / 3.15569e7", "= 4.1813e7", "capacity / B ≤ 15"),
    Change("= 0.075, 0.4, 20", "= 100, 0.4, 20", "rate ≤ 10"),
    Change("= 0.075, 0.4, 20", "= 0.075, 0.4, 2000", "T ≤ 200"),
]
