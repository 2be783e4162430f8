from cells import Change, Plant

LOOP = ["def backward", "by_hand = backward"]
MODEL = ["def fit", "def model"]
TIME = [*MODEL, "def squared_errors"]
ALIASING = ["def cubic", "def backward", "rings, aliasing ="]
SPLITTING = [*ALIASING, "def flow", "threshold, bound ="]
STEP = "self.w * (self.h * self.P.f(X) + noise)"

PLANTS = [
    # The reaction is added after the implicit solve.
    Plant(
        "check-nonlinear-loop", LOOP, STEP, "self.h * self.P.f(X) + self.w * noise", "semilinear.py"
    ),
    # The weight of the norm has the wrong sign.
    Plant(
        "check-picard", [*LOOP, "D, distances ="], "np.exp(-2 * K * times)", "np.exp(2 * K * times)"
    ),
    # The rate of the noise, not of the solution.
    Plant(
        "check-galerkin", [*MODEL, "runs, in_space ="], "min(alpha / 2, 2)", "min(alpha / 2 - 1, 2)"
    ),
    # Too few samples to decide a rate.
    Plant("check-galerkin", [*MODEL, "runs, in_space ="], "samples=2 * samples", "samples=4"),
    # The rate in space is taken for the rate in time.
    Plant(
        "check-nonlinear-time", [*TIME, "in_time = {}"], "min(alpha / 4, 1)", "min(alpha / 2, 1)"
    ),
    # The increment is multiplied by the step, like a drift.
    Plant(
        "check-nonlinear-time",
        [*TIME, "in_time = {}"],
        STEP,
        "self.w * self.h * (self.P.f(X) + noise)",
        "semilinear.py",
    ),
    # The reaction is scaled like a Wiener increment.
    Plant(
        "check-nonlinear-kink",
        [*TIME, "kink = fit"],
        "(self.h * self.P.f(X)) + noise",
        "(self.h**0.5 * self.P.f(X)) + noise",
        "semilinear.py",
    ),
    # The best scheme on increments, in place of the exact convolution.
    Plant(
        "check-accelerated",
        [*TIME, "accelerated, floors ="],
        '("accelerated", 1)',
        '("exponential", 1)',
    ),
    # The error of the steps is taken from the accelerated scheme, and its root forgotten.
    Plant(
        "ex-double-grid",
        ["def backward", *TIME, "kink = fit", "stepping ="],
        "np.sqrt(squared_errors(first, 1, f).value[2])",
        "squared_errors(first, 1, f).value[5]",
    ),
    # The 3/2 rule for a cubic.
    Plant("check-aliasing", ALIASING, "== 2 * 15 + 1", "== 3 * 15 // 2 + 1"),
    # The height at which a step changes the sign, not at which it grows.
    Plant("check-splitting", SPLITTING, "np.sqrt(1 + 2 / h)", "np.sqrt(1 + 1 / h)"),
    # The flow with half its time.
    Plant("check-splitting", SPLITTING, "- np.expm1(-2 * h) * y**2", "- np.expm1(-h) * y**2"),
]

VALUES = "= 4, 0.2, [1, 2, 6], 60"
POISSON = '"Poisson": 0.5 * ls.Poisson(rate=16).compensated()'
BOOK = f"""return np.cos(4 * y)


K, T, alphas, samples {VALUES}
processes = {{
    "Wiener": ls.Wiener(2),
    {POISSON},
}}"""


def everything(f, values, process):
    new = f"return {f}\nK, T, alphas, samples = {values}\nprocesses = {{'one': {process}}}"
    return Change(BOOK, new)


CHANGES = [
    # Near the cap these levels do not show the full rate.
    Change(VALUES, "= 4, 0.2, 3, 30.0"),
    # The ends of the ranges.
    everything("np.cos(4 * y)", "4, 0.01, [0.2, 4, 20], 20", "ls.Wiener(2)"),
    everything("10 * y", "10, 0.2, [1, 6], 20", "ls.Poisson(0.25)"),
    everything("abs(y)", "1, 2, [6], 20", "ls.Wiener() + ls.CompoundPoisson(2, stats.expon())"),
    Change("return np.cos(4 * y)", "return y - y**3", "K must bound the slope"),
    Change("return np.cos(4 * y)", "return 0", "slope of f above 0.01"),
    Change(VALUES, "= 40, 0.2, [1, 2, 6], 60", "K ≤ 10"),
    Change(VALUES, "= 4, 0.2, [1, 2, 6], 3", "samples ≥ 20"),
    Change(VALUES, "= 4, 0.2, [0], 60", "0 < α ≤ 20"),
    Change(VALUES, "= 4, 0.2, [1, 2, 6], 600", "costs minutes"),
    Change(POISSON, '"gamma": ls.Gamma()', "need a jump diffusion"),
    Change(POISSON, '"drift": ls.Drift(1)', "must be random"),
    Change(POISSON, '"rare": ls.Poisson(0.01)', "samples ≥ 500"),
]
