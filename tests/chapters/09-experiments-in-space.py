from cells import Change, Plant

EXACT = ["def model", "def fit", "strong, mean, second = [], [], []"]
WEAK = ["def model", "def differences", "smoothest = max", "def weak_fit", "def weak_studies"]
RATES = "experiments/rates.py"

PLANTS = [
    Plant(
        "check-figure-3",
        EXACT,
        "Rates(Rate(beta),",
        "Rates(Rate(beta - 1 / 2),",
        RATES,
        row="strong, in $L^2$",
    ),
    Plant("check-figure-3", EXACT, "Rate(beta + power)", "Rate(2 * beta)", RATES, row="mean"),
    Plant("check-figure-3", EXACT, "Rate(2 * beta)", "Rate(beta + 1)", RATES, row="second moment"),
    # Without the mean the rate is the same, so only the subtraction can notice.
    Plant(
        "check-figure-3",
        ["def model", "Pythagoras fails"],
        "lost = squared_mean + variance",
        "lost = variance",
        "errors.py",
        row="second moment",
    ),
    Plant(
        "check-bend",
        ["def model", "def local_rates"],
        "(reference + 1.0) ** -roughest",
        "(reference + 1.0) ** (-2 * roughest)",
    ),
    # The rate that the bound by duality gives with the index 1.
    Plant(
        "check-figure-4",
        [*WEAK, "def experiment"],
        "predicted=alpha,",
        "predicted=alpha / 2 + 1,",
        row=r"weak, $\lVert f\rVert^p$",
    ),
    # With too few samples the rates are undecided, although the text says that they pass.
    Plant(
        "check-figure-4",
        [*WEAK, "def experiment", "cubes.append", "if book_values:"],
        "samples=size",
        "samples=size // 40",
        row=r"weak, $\lVert f\rVert^p$",
    ),
]

FIRST = "[1, 2, 3, 4, 5], 1\nprocess = ls.Poisson(rate=1)"
SECOND = '"Poisson": ls.Poisson(rate=1)}'
SIZES = "[500, 4000]  #"
ALL = f'{FIRST}\ncompared = {{"Wiener": ls.Wiener(), {SECOND}\nsample_sizes = {SIZES}'


def everything(alphas, T, process, second, sizes):
    compared = f'{{"Wiener": ls.Wiener(), "other": ls.{second}}}'
    lines = [f"{alphas}, {T}", f"process = ls.{process}", f"compared = {compared}"]
    return Change(ALL, "\n".join([*lines, f"sample_sizes = {sizes}  #"]))


CHANGES = [
    Change(FIRST, "1, 0.1\nprocess = ls.Wiener()"),
    Change(FIRST, "[0.5, 1.5], 2\nprocess = ls.Gamma()"),
    everything([0.1], 0.01, "Poisson(rate=9999)", "Poisson(rate=10)", [4e3, 400]),
    everything([10], 0.01, "Poisson(rate=100)", "Poisson(rate=0.1)", [20, 4000]),
    everything([3], 100, "Poisson().compensated()", "Wiener(sigma=2)", [100, 20]),
    Change("5], 1\n", "5], 1e-5\n", "0.01 ≤ T ≤ 100"),
    Change("T = [1, 2,", "T = [20, 2,", "0.1 ≤ α ≤ 10"),
    Change("process = ls.Poisson(rate=1)", "process = ls.Drift(1)", "variance"),
    Change(SECOND, '"gamma": ls.Gamma()}', "compare jump diffusions"),
    Change(SECOND, '"Poisson": ls.Poisson(rate=100)}', "0.1 ≤ r ≤ 10"),
    Change(SIZES, "500  #", "2 processes and 2 sizes"),
    Change(SIZES, "[500, 400_000]  #", "20 to 40000"),
]
